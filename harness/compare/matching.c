#include "compare/matching.h"

#include <stdlib.h>

#include "results/grid.h"

static void add(struct matches *matches, const char *old, const char *new)
{
    matches->items = grow_by_one(matches->items, matches->count, sizeof *matches->items);
    matches->items[matches->count++] = (struct match){{old, new}};
}

/* The side's own copy of the name, or NULL. */
static const char *own_name(const struct side *side, const char *name)
{
    size_t place = strings_place(&side->names, name);
    return place < side->names.count ? side->names.items[place] : NULL;
}

/* Which of a side's allocators stands against the lone one called `rival`; or NULL. */
static const char *counterpart(const struct side *side, const char *rival,
                               const struct strings *chosen)
{
    if (side->single || (side->names.count == 1 && chosen->count == 0))
        return side->names.items[0];
    return chosen->count > 1 ? NULL : own_name(side, chosen->count ? chosen->items[0] : rival);
}

static bool match_one(const struct side sides[SIDES], const struct strings *chosen,
                      struct matches *matches, struct error *error)
{
    const char *names[SIDES];
    for (size_t i = 0; i < SIDES; i++) {
        names[i] = counterpart(&sides[i], sides[!i].names.items[0], chosen);
        if (!names[i]) {
            char *list = name_list(&sides[i].names, 12);
            error_set(error, "%s holds %s: choose one with -a to set against %s", sides[i].label,
                      list, sides[!i].label);
            free(list);
            return false;
        }
    }
    add(matches, names[OLD], names[NEW]);
    return true;
}

/* `programs` runs glibc whether or not it is asked to. */
static bool has_one_beside_glibc(const struct side *side)
{
    return side->programs && side->names.count == 2 && text_equal(side->names.items[1], "glibc");
}

bool match_allocators(const struct side sides[SIDES], const struct strings *chosen,
                      struct matches *matches, struct error *error)
{
    *matches = (struct matches){0};
    for (size_t i = 0; i < chosen->count; i++)
        if (!own_name(&sides[OLD], chosen->items[i]) && !own_name(&sides[NEW], chosen->items[i]))
            return fail(error, "neither %s nor %s has an allocator '%s'", sides[OLD].label,
                        sides[NEW].label, chosen->items[i]);
    if (chosen->count == 0 && has_one_beside_glibc(&sides[OLD]) &&
        has_one_beside_glibc(&sides[NEW])) {
        add(matches, sides[OLD].names.items[0], sides[NEW].names.items[0]);
        return true;
    }
    if (sides[OLD].single || sides[NEW].single ||
        (sides[OLD].names.count == 1 && sides[NEW].names.count == 1 && chosen->count == 0))
        return match_one(sides, chosen, matches, error);

    for (size_t side = 0; side < SIDES; side++) {
        for (size_t i = 0; i < sides[side].names.count; i++) {
            const char *name = sides[side].names.items[i], *old = own_name(&sides[OLD], name);
            if ((side == OLD || !old) && (chosen->count == 0 || strings_contain(chosen, name)))
                add(matches, old, own_name(&sides[NEW], name));
        }
    }
    return true;
}
