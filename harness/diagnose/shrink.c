#include "diagnose/shrink.h"

#include "base/clock.h"

/* A hang is judged on this much CPU time in one call, or a search would take minutes. The caller
 * checks the result with the real limit. */
#define HANG_SECONDS 0.02
#define SLOW_CALL_SECONDS 0.25 /* for other faults: to overflow a stack takes a while */
#define BYTES_A_SECOND 1e9

enum {
    SHORT_ENOUGH = 12,
    MOST_DOUBLINGS = 4
};

struct search {
    const struct suspect *suspect;
    const struct outcome *failure;
    struct script best;
    size_t original;
    uint64_t most_payload; /* beyond this, even a correct allocator might run out */
    double deadline;
    shrink_listener *listen;
    bool broken; /* by trouble of the harness's own */
    struct error *error;
};

static bool can_go_on(const struct search *search)
{
    return !search->broken && clock_seconds() < search->deadline;
}

static bool is_out_of_memory(const struct search *search)
{
    return search->failure->job.fault.kind == FAULT_NO_MEMORY;
}

static bool still_fails(struct search *search, const struct script *script, struct outcome *outcome)
{
    struct trace trace;
    if (script->count == 0 || !can_go_on(search))
        return false;
    if (!script_pack(script, &trace, search->error)) {
        search->broken = true;
        return false;
    }
    bool fails = false;
    if (!is_out_of_memory(search) || trace.peak_payload <= search->most_payload) {
        struct worker_task task = suspect_order(search->suspect, &trace);
        task.job.replays = search->failure->job.replay > 1 ? 2 : 1;
        task.stall = (search->failure->ending == ENDING_STALL ? HANG_SECONDS : SLOW_CALL_SECONDS) +
                     (double)trace.peak_payload / BYTES_A_SECOND;
        search->broken = !worker_run(&task, outcome, search->error);
        fails = !search->broken && same_failure(outcome, search->failure);
    }
    trace_free(&trace);
    return fails;
}

static void adopt(struct search *search, struct script script)
{
    script_free(&search->best);
    search->best = script;
    if (search->listen)
        search->listen(script.count, search->original);
}

/* What follows a failure in the first replay cannot have caused it. */
static void cut_after(struct search *search, const struct job *job)
{
    if (job->replay <= 1 && job->op + 1 < search->best.count)
        adopt(search, script_without(&search->best, UNIT_REQUEST, (size_t)job->op + 1, SIZE_MAX));
}

/* Takes the candidate, and keeps it if it fails. */
static bool try(struct search *search, struct script candidate)
{
    struct outcome outcome;
    if (!still_fails(search, &candidate, &outcome)) {
        script_free(&candidate);
        return false;
    }
    adopt(search, candidate);
    cut_after(search, &outcome.job);
    return true;
}

static struct script copy_of_best(const struct search *search)
{
    return script_without(&search->best, UNIT_REQUEST, 0, 0);
}

/* Tries to do without each half, then each quarter, and so on down to `finest` units at a time. */
static void remove_units(struct search *search, enum script_unit unit, size_t finest)
{
    for (size_t chunk = script_units(&search->best, unit); chunk > finest && can_go_on(search);) {
        chunk = (chunk + 1) / 2;
        for (size_t first = 0; first < script_units(&search->best, unit) && can_go_on(search);)
            if (!try(search, script_without(&search->best, unit, first, first + chunk)))
                first += chunk;
    }
}

static bool try_request(struct search *search, size_t index, struct request request)
{
    if (index >= search->best.count)
        return false;
    struct script candidate = copy_of_best(search);
    candidate.requests[index] = request;
    return try(search, candidate);
}

/* The smallest power of two that will do, else as little as bisection can find below the size. */
static void reduce_size(struct search *search, size_t index)
{
    struct request request = search->best.requests[index];
    uint64_t fails = request.size, passes = 0;
    for (request.size = 8; request.size < fails; request.size *= 2) {
        if (try_request(search, index, request))
            return;
        passes = request.size;
    }
    while (passes > 0 && fails - passes > 1) {
        request.size = passes + (fails - passes) / 2;
        *(try_request(search, index, request) ? &fails : &passes) = request.size;
    }
}

static void simplify_requests(struct search *search)
{
    for (size_t i = 0; i < search->best.count && can_go_on(search); i++) {
        struct request request = search->best.requests[i];
        if (request.letter == 'c' || request.letter == 'm')
            try_request(search, i, (struct request){'a', .id = request.id, .size = request.size});
        if (i < search->best.count && !is_out_of_memory(search))
            reduce_size(search, i);
    }
}

/* A leak needs many requests only because they are small. Takes the candidate, and keeps it if
 * its sizes can be multiplied so that it fails sooner than the best. */
static bool try_larger(struct search *search, struct script candidate)
{
    struct outcome outcome;
    for (int doubling = 0; doubling < MOST_DOUBLINGS && can_go_on(search); doubling++) {
        for (size_t i = 0; i < candidate.count; i++)
            if (candidate.requests[i].size <= search->most_payload)
                candidate.requests[i].size *= 2;
        if (still_fails(search, &candidate, &outcome) && outcome.job.replay == 1 &&
            outcome.job.op + 1 < search->best.count) {
            adopt(search, candidate);
            cut_after(search, &outcome.job);
            return true;
        }
    }
    script_free(&candidate);
    return false;
}

/* With one block live at a time, sizes can grow furthest before any allocator would run out. */
static void enlarge(struct search *search)
{
    while (search->best.count > SHORT_ENOUGH &&
           (try_larger(search, script_in_turn(&search->best)) ||
            try_larger(search, copy_of_best(search))))
        continue;
}

/* Many faults need a heap of some size or shape, which fewer and larger blocks can also give: so
 * try each block's bytes added to the block before it. */
static void merge_neighbours(struct search *search)
{
    for (size_t i = 0; i + 1 < search->best.count && can_go_on(search);) {
        const struct request *requests = search->best.requests;
        size_t next = i + 1;
        while (next < search->best.count && requests[next].letter != 'a')
            next++;
        bool merged = false;
        if (requests[i].letter == 'a' && next < search->best.count) {
            size_t id = (size_t)requests[next].id;
            struct script candidate = script_without(&search->best, UNIT_BLOCK, id, id + 1);
            candidate.requests[i].size += requests[next].size;
            merged = try(search, candidate);
        }
        i += !merged;
    }
}

static void reduce(struct search *search)
{
    /* Coarse cuts first, since a pass over single units costs a replay for each. */
    size_t before;
    do {
        before = search->best.count;
        if (is_out_of_memory(search))
            enlarge(search);
        remove_units(search, UNIT_BLOCK, search->best.blocks / 32 + 1);
    } while (search->best.count < before && can_go_on(search));
    do {
        before = search->best.count;
        remove_units(search, UNIT_BLOCK, 1);
        remove_units(search, UNIT_REQUEST, 1);
        if (search->best.count > SHORT_ENOUGH)
            merge_neighbours(search);
        if (search->best.count == before) {
            simplify_requests(search);
            remove_units(search, UNIT_REQUEST, 1);
        }
    } while (search->best.count < before && can_go_on(search));
}

bool shrink(const struct suspect *suspect, const struct diagnosis *diagnosis, double seconds,
            shrink_listener *listen, struct shrunk *shrunk, struct error *error)
{
    const struct trace *trace = diagnosis->task.trace;
    uint64_t third = diagnosis->outcome.job.heap_limit / 3;
    struct search search = {
        .suspect = suspect,
        .failure = &diagnosis->outcome,
        .best = script_of(trace),
        .original = trace->count,
        .most_payload = trace->peak_payload > third ? trace->peak_payload : third,
        .deadline = clock_seconds() + seconds,
        .listen = listen,
        .error = error,
    };
    cut_after(&search, &diagnosis->outcome.job);
    reduce(&search);
    *shrunk = (struct shrunk){search.best, clock_seconds() >= search.deadline};
    return !search.broken;
}
