/* The dumps that Android's memory_replay reads. Newer ones end each line with two times.
 *
 *     100: malloc 0xb48390a0 48                 result, size
 *     100: calloc 0xb48c1100 32 8               result, count, size
 *     101: realloc 0x96b90920 0x93605280 150    result, old block, size
 *     101: memalign 0xae42d080 16 104           result, alignment, size
 *     100: free 0xb48390a0
 *     101: thread_done 0x0
 */
#include "record/log_format.h"

static const struct action {
    const char *name;
    enum event_kind kind;
    size_t numbers;
} actions[] = {{"malloc", EVENT_MALLOC, 2},       {"calloc", EVENT_CALLOC, 3},
               {"realloc", EVENT_REALLOC_END, 3}, {"memalign", EVENT_MEMALIGN, 3},
               {"free", EVENT_FREE, 1},           {"thread_done", EVENT_THREAD_GONE, 1}};

static const struct action *take_action(const char **at, uint64_t *thread)
{
    if (!take_number(at, thread) || !take_text(at, ":"))
        return NULL;
    for (size_t i = 0; i < COUNT_OF(actions); i++)
        if (take_text(at, actions[i].name))
            return &actions[i];
    return NULL;
}

bool is_android_line(const char *line)
{
    uint64_t thread;
    return take_action(&line, &thread) && take_text(&line, "0x");
}

bool android_line(const char *line, struct translator *translator, struct error *error)
{
    uint64_t thread, numbers[5];
    const struct action *action = take_action(&line, &thread);
    if (!action)
        return fail(error, "not a line of an Android dump, such as '100: malloc 0xb48390a0 48'");
    size_t count = 0;
    while (count < COUNT_OF(numbers) && take_number(&line, &numbers[count]))
        count++;
    if (!is_blank(line) || (count != action->numbers && count != action->numbers + 2))
        return fail(error, "%s takes %zu number%s, which two times may follow", action->name,
                    action->numbers, action->numbers == 1 ? "" : "s");
    struct logged_call call = {.kind = action->kind, .thread = thread, .address = numbers[0]};
    if (action->numbers > 1)
        call.size = numbers[action->numbers - 1];
    if (action->numbers > 2)
        call.argument = numbers[1];
    return feed_call(translator, &call, error);
}
