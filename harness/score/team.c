#include "score/team.h"

enum {
    CLASSIC_TEAM_FIELDS = 5
};

const char *team_field(const struct strings *team, size_t index)
{
    return index < team->count ? team->items[index] : "";
}

const char *team_complaint(const struct strings *team)
{
    if (!*team_field(team, 0))
        return "the team has no name";
    if (team->count >= 3 && (!*team_field(team, 1) || !*team_field(team, 2)))
        return "member 1 of the team needs both a name and an ID";
    if (team->count == CLASSIC_TEAM_FIELDS && !*team_field(team, 3) != !*team_field(team, 4))
        return "member 2 of the team needs both a name and an ID, or neither";
    return NULL;
}
