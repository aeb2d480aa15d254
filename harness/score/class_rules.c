#include "score/class_rules.h"

#include <stdlib.h>

#include "base/object_file.h"
#include "score/formula.h"
#include "solution/solution.h"
#include "worker/lab/heap.h"

/* Of one thing, each allocator's version as text, or "" if it has no say. */
struct vote {
    struct strings texts;
    size_t winner, sharing, voters;
};

struct course course_of(const struct allocator *allocator)
{
    return allocator->solution ? allocator->solution->course : course_unknown();
}

static bool has_say(const struct allocator *allocator)
{
    return allocator->solution && allocator->status == STATUS_OK;
}

/* The first of the commonest wins. */
static void count_votes(struct vote *vote)
{
    char **texts = vote->texts.items;
    for (size_t i = 0; i < vote->texts.count; i++) {
        size_t alike = 0;
        for (size_t other = 0; *texts[i] && other < vote->texts.count; other++)
            alike += text_equal(texts[i], texts[other]);
        vote->voters += alike > 0;
        if (alike > vote->sharing) {
            vote->sharing = alike;
            vote->winner = i;
        }
    }
}

static bool differs(const struct vote *vote, size_t i)
{
    const char *text = vote->texts.items[i];
    return *text && !text_equal(text, vote->texts.items[vote->winner]);
}

static char *constants_text(const struct allocator *allocator)
{
    const struct course *course = &allocator->solution->course;
    struct grading grading;
    struct error ignored;
    /* Any reference speed will do, for a course that needs one. */
    if (!grading_of(course, measured(course->max_speed_ratio) ? 1 : NAN, &grading, &ignored))
        return text_copy("senseless");
    return text_format("%a %a %a %a %a %d %d %d %a %a %ju", grading.util_weight, grading.util.least,
                       grading.util.most, grading.speed.least, grading.speed.most,
                       measured(course->max_speed_ratio), grading.by_weights, grading.harmonic,
                       grading.allowance, course->max_heap, (uintmax_t)allocator->alignment);
}

/* By content, since each submission may have a copy of its own. */
static char *traces_text(const struct allocator *allocator, const char *folder)
{
    struct workloads workloads;
    struct trace_origin origin;
    struct strings hashes = {0};
    struct error ignored;
    bool found = source_default_workloads(allocator, folder, &workloads, &origin, &ignored);
    strings_add(&hashes, "traces");
    for (size_t i = 0; found && i < workloads.count; i++) {
        char *hash = file_hash(workloads.items[i].path, &ignored);
        strings_take(&hashes, hash ? hash : text_copy("unreadable"));
    }
    char *text = strings_join(&hashes, " ");
    strings_free(&hashes);
    workloads_free(&workloads);
    free(origin.text);
    return text;
}

/* Flags that only lead to headers differ from folder to folder. */
static char *build_text(const struct allocator *allocator)
{
    const struct strings *flags = &allocator->solution->makefile.flags;
    struct strings kept = {0};
    for (size_t i = 0; i < flags->count; i++)
        if (flags->items[i][0] == '-' && flags->items[i][1] != 'I' && flags->items[i][1] != 'i')
            strings_add(&kept, flags->items[i]);
    char *words = strings_join(&kept, " ");
    char *text =
        text_format("%s with %s", allocator->build, *words ? words : "heapmark's default flags");
    free(words);
    strings_free(&kept);
    return text;
}

static char *note_for(size_t i, const struct vote *constants, const struct vote *traces,
                      const struct vote *builds)
{
    struct strings sentences = {0};
    if (differs(constants, i))
        strings_add(&sentences, "Its own constants differ from the class's, and were not used.");
    if (differs(traces, i))
        strings_add(&sentences, "Its own traces differ from the class's, and were not used.");
    if (differs(builds, i))
        strings_add_format(&sentences, "It was built %s; the class's usual build is %s.",
                           builds->texts.items[i], builds->texts.items[builds->winner]);
    char *note = strings_join(&sentences, " ");
    strings_free(&sentences);
    return note;
}

static void impose_limits(const struct allocator *model, struct allocators *allocators)
{
    for (size_t i = 0; has_say(model) && i < allocators->count; i++) {
        struct allocator *allocator = &allocators->items[i];
        if (!has_say(allocator))
            continue;
        allocator->alignment = model->alignment;
        bool too_high = allocator->low_heap && model->heap_limit > LOW_HEAP_LIMIT;
        allocator->heap_limit = too_high ? LOW_HEAP_LIMIT : model->heap_limit;
    }
}

static bool most_lack_realloc(const struct allocators *allocators, size_t voters)
{
    size_t lacking = 0;
    for (size_t i = 0; i < allocators->count; i++)
        lacking += has_say(&allocators->items[i]) && allocators->items[i].solution->lacks_realloc;
    return 2 * lacking > voters;
}

bool class_rules_settle(struct class_rules *rules, struct allocators *allocators,
                        const struct strings *files, const char *folder, struct error *error)
{
    struct vote constants = {0}, traces = {0}, builds = {0};
    for (size_t i = 0; i < allocators->count; i++) {
        const struct allocator *one = &allocators->items[i];
        strings_take(&constants.texts, has_say(one) ? constants_text(one) : text_copy(""));
        strings_take(&builds.texts, has_say(one) ? build_text(one) : text_copy(""));
        strings_take(&traces.texts,
                     has_say(one) && files->count == 0 ? traces_text(one, folder) : text_copy(""));
    }
    count_votes(&constants);
    count_votes(&traces);
    count_votes(&builds);
    *rules = (struct class_rules){.model = &allocators->items[constants.winner],
                                  .sharing = constants.sharing,
                                  .voters = constants.voters};
    for (size_t i = 0; i < allocators->count; i++)
        strings_take(&rules->notes, note_for(i, &constants, &traces, &builds));
    impose_limits(rules->model, allocators);
    bool ok = files->count > 0 ? workloads_resolve(files, &rules->workloads, error)
                               : source_default_workloads(&allocators->items[traces.winner], folder,
                                                          &rules->workloads, &rules->origin, error);
    rules->skips_realloc =
        rules->origin.source == TRACES_OF_SUITE && most_lack_realloc(allocators, rules->voters);
    strings_free(&constants.texts);
    strings_free(&traces.texts);
    strings_free(&builds.texts);
    return ok;
}

void class_rules_free(struct class_rules *rules)
{
    workloads_free(&rules->workloads);
    free(rules->origin.text);
    strings_free(&rules->notes);
    *rules = (struct class_rules){0};
}
