#include "output/choice.h"

#include <stdlib.h>

#include "output/figures.h"

/* A peak is measured once and has no interval, so only a saving beyond both of these is clear. */
#define LEAST_SAVED_SHARE 0.1
#define LEAST_SAVED_BYTES (1 << 20)

enum {
    GLIBC = 0,
    MOST_NAMES = 4
};

static bool is_sure(const struct speed_ranking *ranking)
{
    return ranking->count > 1 && ranking->rank[GLIBC] && ranking_has_intervals(ranking);
}

static bool is_faster(const struct choice *choice, size_t a, size_t b)
{
    return ranking_is_faster(choice->speed, a, b) &&
           (!choice->warm || ranking_is_faster(choice->warm, a, b));
}

/* GLIBC if nothing beats it. */
static size_t find_fastest(const struct choice *choice)
{
    for (size_t i = 0; i < choice->speed->count; i++)
        if (is_faster(choice, choice->speed->order[i], GLIBC))
            return choice->speed->order[i];
    return GLIBC;
}

static char *ratio_words(const struct speed_ranking *ranking, size_t a)
{
    struct estimate ratio = ranking_ratio(ranking, a, GLIBC);
    return text_format("%s times glibc's speed (95%% interval %s)", ratio_text(ratio.value).text,
                       interval_text(ratio).text);
}

/* Adds a line about `names`, unless there are none, and empties them. */
static void add_names(struct strings *lines, const char *before, struct strings *names)
{
    char *list = name_list(names, MOST_NAMES);
    if (names->count > 0)
        strings_add_format(lines, "  %s %s.", before, list);
    free(list);
    strings_free(names);
}

static void describe_winner(const struct choice *choice, size_t fastest, struct strings *lines)
{
    char *ratio = ratio_words(choice->speed, fastest);
    strings_add_format(lines, "Fastest: %s, at %s%s.", choice->candidates[fastest].name, ratio,
                       choice->warm ? " in a fresh process that only replays" : "");
    free(ratio);
    struct strings close = {0};
    for (size_t a = 0; a < choice->count; a++)
        if (a != fastest && choice->speed->rank[a] && !ranking_is_faster(choice->speed, fastest, a))
            strings_add(&close, choice->candidates[a].name);
    add_names(lines, "It is not clearly faster than", &close);
}

/* The table ranks warm replays, so it needs saying where fresh processes disagree. */
static void describe_disagreements(const struct choice *choice, struct strings *lines)
{
    struct strings slower = {0}, unclear = {0}, only_cold = {0};
    for (size_t a = GLIBC + 1; a < choice->count; a++) {
        const char *name = choice->candidates[a].name;
        bool warm = ranking_is_faster(choice->warm, a, GLIBC);
        if (warm == ranking_is_faster(choice->speed, a, GLIBC))
            continue;
        bool loses = ranking_is_faster(choice->speed, GLIBC, a);
        strings_add(!warm ? &only_cold : loses ? &slower : &unclear, name);
    }
    add_names(lines, "Faster than glibc once warm, but slower in a fresh process:", &slower);
    add_names(lines, "Faster than glibc once warm, but not clearly in a fresh process:", &unclear);
    add_names(lines,
              "Faster than glibc in a fresh process, but not clearly once warm:", &only_cold);
}

static size_t describe_speed(const struct choice *choice, struct strings *lines)
{
    const struct speed_ranking *first = choice->warm ? choice->warm : choice->speed;
    if (!is_sure(first) || !is_sure(choice->speed)) {
        strings_add_format(lines, "Fastest: unknown, since %s.",
                           first->count < 2  ? "nothing was timed"
                           : !is_sure(first) ? "one round cannot tell"
                                             : "fresh processes were not timed");
        return GLIBC;
    }
    size_t fastest = find_fastest(choice);
    if (fastest != GLIBC) {
        describe_winner(choice, fastest, lines);
    } else {
        const size_t *order = choice->speed->order;
        size_t next = order[order[0] == GLIBC];
        char *ratio = ratio_words(choice->speed, next);
        strings_add_format(
            lines, "Fastest: nothing clearly beats glibc. Its best rival is %s, at %s%s.",
            choice->candidates[next].name, ratio, choice->warm ? " in a fresh process" : "");
        free(ratio);
    }
    if (choice->warm)
        describe_disagreements(choice, lines);
    return fastest;
}

static bool is_smaller(double memory, double other)
{
    return other - memory >= fmax(LEAST_SAVED_BYTES, LEAST_SAVED_SHARE * other);
}

static struct number_text memory_text(const struct choice *choice, size_t a)
{
    return size_text((uint64_t)choice->candidates[a].memory);
}

/* GLIBC if nothing is clearly smaller. */
static size_t describe_memory(const struct choice *choice, size_t fastest, struct strings *lines)
{
    const struct candidate *all = choice->candidates;
    size_t least = GLIBC;
    for (size_t a = GLIBC + 1; a < choice->count; a++)
        if (measured(all[a].memory) && (least == GLIBC || all[a].memory < all[least].memory))
            least = a;
    if (least == GLIBC || !measured(all[GLIBC].memory)) {
        strings_add(lines, "Smallest: unknown, since memory was not measured.");
        return GLIBC;
    }
    bool clear = is_smaller(all[least].memory, all[GLIBC].memory);
    strings_add_format(lines, "Smallest: %s%s, with a peak of %s against glibc's %s (one run, %s).",
                       clear ? "" : "nothing clearly beats glibc. Its best rival is ",
                       all[least].name, memory_text(choice, least).text,
                       memory_text(choice, GLIBC).text, choice->memory_method);
    if (fastest != GLIBC && fastest != least && measured(all[fastest].memory))
        strings_add_format(lines, "  The peak of %s is %s.", all[fastest].name,
                           memory_text(choice, fastest).text);
    if (clear && least != fastest && ranking_is_faster(choice->speed, GLIBC, least))
        strings_add_format(lines, "  %s is slower than glibc.", all[least].name);
    return clear ? least : GLIBC;
}

/* The allocator that the program has as it was built, or `count` if that is no candidate. */
static size_t find_linked(const struct choice *choice)
{
    size_t linked = GLIBC;
    while (linked < choice->count && choice->candidates[linked].overrides)
        linked++;
    return linked;
}

/* glibc is the base of the ratios, but such a program's user has something else to beat. */
static void describe_linked(const struct choice *choice, size_t fastest, struct strings *lines)
{
    size_t linked = find_linked(choice);
    if (linked == choice->count) {
        strings_add(lines, "  The program is linked with an allocator of its own. Add that with "
                           "-a, to see whether a change would pay.");
        return;
    }
    const char *name = choice->candidates[linked].name;
    if (linked == fastest || !is_sure(choice->speed))
        strings_add_format(lines, "  The program is linked with %s already.", name);
    else
        strings_add_format(lines, "  The program is linked with %s, and %s is %sfaster than that.",
                           name, choice->candidates[fastest].name,
                           is_faster(choice, fastest, linked) ? "" : "not clearly ");
}

static bool glibc_beats_linked(const struct choice *choice)
{
    size_t linked = find_linked(choice);
    return linked < choice->count && is_faster(choice, GLIBC, linked);
}

static void add_prefix(const struct candidate *candidate, struct strings *lines)
{
    if (!*candidate->prefix)
        return;
    strings_add_format(lines, "To use %s, put this before the command:", candidate->name);
    strings_add_format(lines, "  %s", candidate->prefix);
}

void describe_choice(const struct choice *choice, struct strings *lines)
{
    size_t fastest = describe_speed(choice, lines);
    if (choice->candidates[GLIBC].overrides)
        describe_linked(choice, fastest, lines);
    size_t smallest = describe_memory(choice, fastest, lines);
    strings_add(lines, choice->share);
    if (fastest != GLIBC)
        add_prefix(&choice->candidates[fastest], lines);
    if (smallest != GLIBC && smallest != fastest)
        add_prefix(&choice->candidates[smallest], lines);
    /* A program that is linked with an allocator needs a preload to get glibc's. */
    if (fastest == GLIBC && glibc_beats_linked(choice))
        add_prefix(&choice->candidates[GLIBC], lines);
}
