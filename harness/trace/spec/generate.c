/* Running a spec's statements. The threads of a `parallel` take turns, one statement that touches
 * blocks at a time, so the trace is one order that they could have run in. */
#include "trace/spec/generator.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "trace/threads.h"

enum {
    MAX_IDLE_STEPS = 1000000
};

static bool note(struct generator *generator, const char *key, const char *value)
{
    struct trace_sink *sink = generator->sink;
    return !sink->note || (sink->note(sink, key, value, generator->error) && !sink->done);
}

static bool note_number(struct generator *generator, const char *key, uint64_t number)
{
    char *text = text_format("%" PRIu64, number);
    bool ok = note(generator, key, text);
    free(text);
    return ok;
}

/* Inside a repeat, a phase's name ends in the round's number. */
static bool start_phase(struct generator *generator, const char *name)
{
    if (generator->main.depth == 0)
        return note(generator, "phase", name);
    char *numbered = text_format(
        "%s %" PRIu64, name, generator->main.loops[generator->main.depth - 1].progress.done + 1);
    bool ok = note(generator, "phase", numbered);
    free(numbered);
    return ok;
}

static bool end_round(struct generator *generator, struct spec_thread *thread)
{
    struct loop *loop = &thread->loops[thread->depth - 1];
    if (++loop->progress.done < loop->progress.total)
        thread->next = loop->first;
    else
        thread->depth--;
    return generator->idle_steps < MAX_IDLE_STEPS ||
           fail(generator->error, "the repeat that ends here goes round with nothing to do");
}

static const struct statement *take_statement(struct generator *generator)
{
    const struct statement *statement = &generator->spec->statements[generator->running->next++];
    generator->line = statement->line;
    generator->idle_steps++;
    return statement;
}

/* Any but those that open and close a `parallel`. */
static bool run_statement(struct generator *generator, const struct statement *statement)
{
    struct spec_thread *thread = generator->running;
    switch (statement->verb) {
    case VERB_PHASE:
        return start_phase(generator, statement->name);
    case VERB_REPEAT:
        thread->loops[thread->depth++] = (struct loop){thread->next, {0, statement->count}};
        return true;
    case VERB_END:
        return end_round(generator, thread);
    default:
        return run_block_statement(generator, statement);
    }
}

static bool take_turn(struct generator *generator, struct spec_thread *thread)
{
    generator->running = thread;
    const struct statement *statement;
    do {
        statement = take_statement(generator);
        thread->exited = statement->verb == VERB_ALSO || statement->verb == VERB_JOIN;
        if (thread->exited)
            return free_those_due(generator, UINT64_MAX) &&
                   note_number(generator, THREAD_END_KEY, thread->number);
        if (!run_statement(generator, statement))
            return false;
    } while (statement->verb < VERB_ALLOC);
    return true;
}

static struct pool *seat(struct generator *generator, size_t place)
{
    if (place == generator->seat_count) {
        generator->seats = grow_by_one(generator->seats, place, sizeof(struct pool *));
        generator->seats[generator->seat_count++] =
            allocate(generator->spec->pools.count, sizeof(struct pool));
    }
    return generator->seats[place];
}

struct spec_team {
    struct spec_thread *threads;
    size_t count;
};

/* Starts the threads of the part that `opener` opens. They are inside the main thread's repeats. */
static bool start_part(struct generator *generator, const struct statement *opener,
                       struct spec_team *team)
{
    uint64_t count = opener->count ? opener->count : generator->spec->threads;
    if (count >= TRACE_MAX_THREADS - generator->threads_started)
        return fail(generator->error, "this takes the trace past the limit of %s threads",
                    count_text(TRACE_MAX_THREADS).text);
    for (size_t place = 0; place < count; place++) {
        team->threads = grow_by_one(team->threads, team->count, sizeof *team->threads);
        struct spec_thread *thread = &team->threads[team->count++];
        *thread = (struct spec_thread){.number = (uint16_t)++generator->threads_started,
                                       .next = (size_t)(opener - generator->spec->statements) + 1,
                                       .pools = seat(generator, place),
                                       .depth = generator->main.depth};
        memcpy(thread->loops, generator->main.loops, sizeof thread->loops);
    }
    return true;
}

static bool run_team(struct generator *generator, struct spec_team *team)
{
    for (size_t running = team->count; running > 0;) {
        for (size_t i = 0; i < team->count; i++) {
            struct spec_thread *thread = &team->threads[i];
            if (thread->exited)
                continue;
            if (!take_turn(generator, thread))
                return false;
            running -= thread->exited;
        }
    }
    return true;
}

/* The main thread waits for them all, and goes on after the `end`. */
static bool run_parallel(struct generator *generator, const struct statement *statement)
{
    struct spec_team team = {0};
    bool ok = true;
    for (; ok && statement->verb != VERB_JOIN; statement++)
        if (statement->verb == VERB_PARALLEL || statement->verb == VERB_ALSO)
            ok = start_part(generator, statement, &team);
    ok = ok && run_team(generator, &team);
    for (size_t i = 0; i < team.count; i++)
        free(team.threads[i].schedule.blocks);
    free(team.threads);
    generator->running = &generator->main;
    generator->main.next = (size_t)(statement - generator->spec->statements) + 1;
    return ok;
}

static bool run(struct generator *generator)
{
    const struct spec *spec = generator->spec;
    bool ok = (!spec->description || note(generator, "description", spec->description)) &&
              note_number(generator, "seed", spec->seed) &&
              (!spec->has_parallel || note_number(generator, "threads", spec->threads));
    while (ok && generator->main.next < spec->count) {
        const struct statement *statement = take_statement(generator);
        ok = statement->verb == VERB_PARALLEL ? run_parallel(generator, statement)
                                              : run_statement(generator, statement);
    }
    return ok && free_the_rest(generator);
}

static void free_pools(const struct spec *spec, struct pool *pools)
{
    for (size_t i = 0; i < spec->pools.count; i++)
        free(pools[i].blocks);
    free(pools);
}

bool spec_generate(const struct spec *spec, struct trace_sink *sink, struct error *error)
{
    struct generator generator = {.spec = spec,
                                  .sink = sink,
                                  .error = error,
                                  .random = {spec->seed},
                                  .line = 1,
                                  .main.pools = allocate(spec->pools.count, sizeof(struct pool))};
    generator.running = &generator.main;
    sink->line = 0;
    sink->weight = WEIGHT_BOTH;
    bool ok = run(&generator) || sink->done ||
              fail_within(error, "%s:%" PRIu64 ": ", spec->path, generator.line);
    free_pools(spec, generator.main.pools);
    for (size_t i = 0; i < generator.seat_count; i++)
        free_pools(spec, generator.seats[i]);
    free(generator.seats);
    free(generator.main.schedule.blocks);
    return ok;
}
