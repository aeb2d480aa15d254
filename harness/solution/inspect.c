#include "solution/inspect.h"

#include <math.h>
#include <stdlib.h>

#include "solution/course_files.h"
#include "solution/language.h"
#include "solution/other_sources.h"

/* Named fields, as in `.id1 = "x"`, go where the classic team_t has them. */
static void read_team(struct span initializer, struct strings *team)
{
    static const char *const names[] = {"teamname", "name1", "id1", "name2", "id2"};
    struct strings values = {0};
    span_strings(initializer, &values);
    if (!span_has(initializer, names[0])) {
        *team = values;
        return;
    }
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        size_t item = 0;
        const struct token *token = initializer.first;
        for (; token < initializer.end && !token_is(token, names[i]); token++)
            item += token_is(token, ",");
        strings_add(team, token < initializer.end && item < values.count ? values.items[item] : "");
    }
    strings_free(&values);
}

static void take_adapter(struct solution *solution, const struct adapter *adapter)
{
    struct course *course = &solution->course;
    solution->adapter = adapter_copy(adapter);
    if (isnan(course->alignment))
        course->alignment = (double)adapter->alignment;
    if (isnan(course->max_heap) && adapter->heap_limit)
        course->max_heap = (double)adapter->heap_limit;
    bool has_speed = !isnan(course->libc_throughput) || !isnan(course->max_speed) ||
                     !isnan(course->max_speed_ratio);
    course->formula_unknown = adapter->own_formula || course->driver.own_formula ||
                              isnan(course->util_weight) || !has_speed;
    course->driver.own_formula = false; /* no formula is assumed in its place */
}

static void take_outline(struct solution *solution, const struct outline *outline,
                         const struct adapters *adapters)
{
    const struct course *course = &solution->course;
    char *memlib = course_file(&solution->course_folders, "memlib.c");
    if (!memlib)
        memlib = path_in(solution->folder, "memlib.c");
    const struct adapter *adapter = adapter_for(adapters, outline, &solution->other_adapters);
    if (adapter)
        take_adapter(solution, adapter);
    solution->dialect = dialect_of(outline, memlib, adapter);
    free(memlib);
    if (is_cxx(solution->sources.items[0]) && solution->dialect.checker_is_static) {
        solution->dialect.checker = NULL; /* an alias would need its mangled name */
        solution->dialect.checker_is_static = false;
    }
    solution->unsupported = text_copy_if_any(
        course->sparse_mode == 1 ? "The 2016 lab's sparse mode is not supported."
                                 : dialect_unsupported(&solution->dialect, outline));
    /* With nothing of the course's to go by, the family tells. */
    if (!course->config && !course->driver.path)
        solution->course.driver.weighs_traces = family_weighs_traces(solution->dialect.family);
    if (solution->alignment == 0)
        solution->alignment = isnan(course->alignment) ? family_alignment(solution->dialect.family)
                                                       : (uint64_t)course->alignment;
    if (outline->has_team)
        read_team(outline->team, &solution->team);
}

enum step solution_inspect(struct solution *solution, const struct adapters *adapters,
                           struct strings *messages, struct error *error)
{
    struct strings command = solution_preprocessor(solution, "config.h"), folders = {0};
    strings_add_all(&folders, &solution->course_folders);
    if (solution->borrowed_course)
        course_folders_add(&folders, solution->borrowed_course);
    enum step step =
        course_read(&solution->course, &folders, solution->word_size, &command, messages, error);
    strings_free(&folders);
    strings_free(&command);
    struct outline outline;
    if (step == STEP_DONE)
        step = solution_outline(solution, solution->sources.items[0], &outline, messages, error);
    if (step != STEP_DONE)
        return step;
    take_outline(solution, &outline, adapters);
    if (!solution->unsupported)
        step = other_sources_find(solution, &outline, messages, error);
    if (solution->adapter.path)
        strings_take(&solution->sources, path_as_argument(solution->adapter.path));
    outline_free(&outline);
    return step;
}
