/* The statements that touch blocks. */
#include "trace/spec/generator.h"

static struct pool *pool_of(struct generator *generator, const struct statement *statement)
{
    return &(statement->shared ? &generator->main : generator->running)->pools[statement->pool];
}

static bool emit(struct generator *generator, struct request request)
{
    struct trace_sink *sink = generator->sink;
    request.thread = generator->running->number;
    generator->idle_steps = 0;
    return sink->request(sink, &request, generator->error) && !sink->done;
}

static bool emit_free(struct generator *generator, uint64_t id)
{
    return emit(generator, (struct request){.letter = 'f', .id = id});
}

bool free_those_due(struct generator *generator, uint64_t now)
{
    struct pool *schedule = &generator->running->schedule;
    while (schedule->count && schedule->blocks[0].value <= now)
        if (!emit_free(generator, schedule_take(schedule).id))
            return false;
    return true;
}

/* Sizes drift over the innermost repeat, or with none, over the statement's own blocks. */
static uint64_t draw(struct generator *generator, const struct distribution *from,
                     struct progress own)
{
    const struct spec_thread *thread = generator->running;
    bool by_loop = thread->depth && from->shape != SHAPE_REST;
    return distribution_draw(from, &generator->random,
                             by_loop ? thread->loops[thread->depth - 1].progress : own);
}

static bool allocate_blocks(struct generator *generator, const struct statement *statement)
{
    struct pool *pool = pool_of(generator, statement);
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
            block.value = generator->running->clock + draw(generator, &statement->life, step);
            schedule_add(&generator->running->schedule, block);
        } else if (statement->verb == VERB_FILL) {
            pool_fill(pool, block);
        } else {
            pool_append(pool, block);
        }
        if (!free_those_due(generator, ++generator->running->clock))
            return false;
    }
    return true;
}

static bool free_or_resize(struct generator *generator, const struct statement *statement,
                           struct block *block, struct progress step)
{
    if (statement->verb == VERB_FREE) {
        uint64_t id = block->id;
        pool_remove(pool_of(generator, statement), block);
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
    struct pool *pool = pool_of(generator, statement);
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
    struct pool *pool = pool_of(generator, statement);
    for (struct progress step = {0, statement->count}; step.done < step.total && pool->live;
         step.done++)
        if (!free_or_resize(generator, statement,
                            pool_pick(pool, statement->pick, &generator->random), step))
            return false;
    return true;
}

bool run_block_statement(struct generator *generator, const struct statement *statement)
{
    if (statement->verb == VERB_ALLOC || statement->verb == VERB_FILL)
        return allocate_blocks(generator, statement);
    return statement->pick == PICK_EACH ? visit_each(generator, statement)
                                        : visit_some(generator, statement);
}

static void schedule_all(struct generator *generator, const struct pool *pools)
{
    for (const struct pool *pool = pools; pool < pools + generator->spec->pools.count; pool++)
        for (size_t at = 0; at < pool->count; at++)
            if (pool->blocks[at].id != HOLE &&
                !strings_contain(&generator->spec->kept,
                                 generator->spec->pools.items[pool - pools]))
                schedule_add(&generator->main.schedule, (struct block){pool->blocks[at].id, 0});
}

bool free_the_rest(struct generator *generator)
{
    if (!free_those_due(generator, UINT64_MAX))
        return false;
    schedule_all(generator, generator->main.pools);
    for (size_t i = 0; i < generator->seat_count; i++)
        schedule_all(generator, generator->seats[i]);
    return free_those_due(generator, UINT64_MAX);
}
