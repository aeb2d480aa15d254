/* Running a spec's statements. */
#include "trace/spec/spec.h"

#include <inttypes.h>
#include <stdlib.h>

#include "trace/spec/pool.h"

enum {
    MAX_IDLE_STEPS = 1000000
};

struct loop {
    size_t first; /* statement */
    struct progress progress;
};

struct generator {
    const struct spec *spec;
    struct trace_sink *sink;
    struct error *error;
    struct random random;
    struct pool *pools, schedule;
    uint64_t next_id; /* and the clock that lives are measured by */
    uint64_t idle_steps;
    struct loop loops[SPEC_MAX_DEPTH];
    size_t depth;
};

/* Like everything below, false when the sink has had enough, as well as on failure. */
static bool emit(struct generator *generator, struct request request)
{
    struct trace_sink *sink = generator->sink;
    generator->idle_steps = 0;
    return sink->request(sink, &request, generator->error) && !sink->done;
}

static bool emit_free(struct generator *generator, uint64_t id)
{
    return emit(generator, (struct request){.letter = 'f', .id = id});
}

static bool note(struct generator *generator, const char *key, const char *value)
{
    struct trace_sink *sink = generator->sink;
    return !sink->note || (sink->note(sink, key, value, generator->error) && !sink->done);
}

static bool free_those_due(struct generator *generator, uint64_t now)
{
    while (generator->schedule.count && generator->schedule.blocks[0].value <= now)
        if (!emit_free(generator, schedule_take(&generator->schedule).id))
            return false;
    return true;
}

/* Sizes drift over the innermost repeat, or with none, over the statement's own blocks. */
static uint64_t draw(struct generator *generator, const struct distribution *from,
                     struct progress own)
{
    bool by_loop = generator->depth && from->shape != SHAPE_REST;
    return distribution_draw(from, &generator->random,
                             by_loop ? generator->loops[generator->depth - 1].progress : own);
}

static bool allocate_blocks(struct generator *generator, const struct statement *statement)
{
    struct pool *pool = &generator->pools[statement->pool];
    struct progress step = {0, statement->count};
    if (statement->verb == VERB_FILL)
        step.total -= pool->live < step.total ? pool->live : step.total;
    else
        pool_tidy(pool);
    for (; step.done < step.total; step.done++) {
        struct block block = {generator->next_id++, draw(generator, &statement->size, step)};
        if (!emit(generator, (struct request){.letter = statement->letter,
                                              .id = block.id,
                                              .size = block.value,
                                              .alignment = statement->alignment}))
            return false;
        if (statement->life.shape != SHAPE_NONE) {
            block.value = block.id + draw(generator, &statement->life, step);
            schedule_add(&generator->schedule, block);
        } else if (statement->verb == VERB_FILL) {
            pool_fill(pool, block);
        } else {
            pool_append(pool, block);
        }
        if (!free_those_due(generator, generator->next_id))
            return false;
    }
    return true;
}

static bool free_or_resize(struct generator *generator, const struct statement *statement,
                           struct block *block, struct progress step)
{
    if (statement->verb == VERB_FREE) {
        uint64_t id = block->id;
        pool_remove(&generator->pools[statement->pool], block);
        return emit_free(generator, id);
    }
    uint64_t size = statement->factor != 0 ? scaled(block->value, statement->factor)
                                           : draw(generator, &statement->size, step);
    size += statement->adds ? block->value : 0;
    size = size < statement->most ? size : statement->most;
    block->value = size ? size : 1; /* a size of 0 would free it */
    return emit(generator, (struct request){.letter = 'r', .id = block->id, .size = block->value});
}

static bool visit_each(struct generator *generator, const struct statement *statement)
{
    struct pool *pool = &generator->pools[statement->pool];
    for (struct progress step = {0, pool->count}; step.done < step.total; step.done++) {
        struct block *block = &pool->blocks[step.done];
        bool taken =
            block->id != HOLE && (statement->chance == CERTAIN ||
                                  random_below(&generator->random, CERTAIN) < statement->chance);
        if (taken && !free_or_resize(generator, statement, block, step))
            return false;
    }
    return true;
}

static bool visit_some(struct generator *generator, const struct statement *statement)
{
    struct pool *pool = &generator->pools[statement->pool];
    for (struct progress step = {0, statement->count}; step.done < step.total && pool->live;
         step.done++)
        if (!free_or_resize(generator, statement,
                            pool_pick(pool, statement->pick, &generator->random), step))
            return false;
    return true;
}

/* Inside a repeat, a phase's name ends in the round's number. */
static bool start_phase(struct generator *generator, const char *name)
{
    if (generator->depth == 0)
        return note(generator, "phase", name);
    char *numbered =
        text_format("%s %" PRIu64, name, generator->loops[generator->depth - 1].progress.done + 1);
    bool ok = note(generator, "phase", numbered);
    free(numbered);
    return ok;
}

/* Moves *next on, or back to the top of a repeat. */
static bool run_statement(struct generator *generator, size_t *next)
{
    const struct statement *statement = &generator->spec->statements[(*next)++];
    generator->idle_steps++;
    switch (statement->verb) {
    case VERB_PHASE:
        return start_phase(generator, statement->name);
    case VERB_REPEAT:
        generator->loops[generator->depth++] = (struct loop){*next, {0, statement->count}};
        return true;
    case VERB_END: {
        struct loop *loop = &generator->loops[generator->depth - 1];
        if (++loop->progress.done < loop->progress.total)
            *next = loop->first;
        else
            generator->depth--;
        return generator->idle_steps < MAX_IDLE_STEPS ||
               fail(generator->error, "the repeat that ends here goes round with nothing to do");
    }
    case VERB_ALLOC:
    case VERB_FILL:
        return allocate_blocks(generator, statement);
    default:
        return statement->pick == PICK_EACH ? visit_each(generator, statement)
                                            : visit_some(generator, statement);
    }
}

static bool free_the_rest(struct generator *generator)
{
    struct pool *schedule = &generator->schedule;
    if (!free_those_due(generator, UINT64_MAX))
        return false;
    for (size_t i = 0; i < generator->spec->pools.count; i++) {
        const struct pool *pool = &generator->pools[i];
        for (size_t at = 0; at < pool->count; at++)
            if (pool->blocks[at].id != HOLE)
                schedule_add(schedule, (struct block){pool->blocks[at].id, 0});
    }
    return free_those_due(generator, UINT64_MAX);
}

static bool run(struct generator *generator, uint64_t *line)
{
    const struct spec *spec = generator->spec;
    char *seed = text_format("%" PRIu64, spec->seed);
    bool ok = (!spec->description || note(generator, "description", spec->description)) &&
              note(generator, "seed", seed);
    free(seed);
    for (size_t next = 0; ok && next < spec->count;) {
        *line = spec->statements[next].line;
        ok = run_statement(generator, &next);
    }
    return ok && free_the_rest(generator);
}

bool spec_generate(const struct spec *spec, struct trace_sink *sink, struct error *error)
{
    struct generator generator = {.spec = spec,
                                  .sink = sink,
                                  .error = error,
                                  .random = {spec->seed},
                                  .pools = allocate(spec->pools.count, sizeof(struct pool))};
    sink->line = 0;
    sink->weight = WEIGHT_BOTH;
    uint64_t line = 1;
    bool ok = run(&generator, &line) || sink->done ||
              fail_within(error, "%s:%" PRIu64 ": ", spec->path, line);
    for (size_t i = 0; i < spec->pools.count; i++)
        free(generator.pools[i].blocks);
    free(generator.pools);
    free(generator.schedule.blocks);
    return ok;
}
