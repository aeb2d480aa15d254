/* From a spec's text to its statements. */
#include "trace/spec/spec.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/infile.h"
#include "base/number.h"
#include "trace/spec/words.h"

enum {
    MAX_STATEMENTS = 10000,
    MAX_FACTOR = 1000000
};

struct parser {
    struct spec *spec;
    uint64_t line;
    bool seeded, threads_given;
    struct strings shared; /* names of pools */
    uint64_t keep_line;
    size_t parallel_depth; /* the depth just inside the open `parallel`, or 0 */
    size_t depth;
    uint64_t open_lines[SPEC_MAX_DEPTH]; /* of the repeats and the parallel that have not ended */
    double rounds[SPEC_MAX_DEPTH + 1];   /* how often a line at each depth runs */
    double least_ops;
};

static size_t pool_named(struct spec *spec, const char *name)
{
    size_t pool = 0;
    while (pool < spec->pools.count && strcasecmp(spec->pools.items[pool], name) != 0)
        pool++;
    if (pool == spec->pools.count)
        strings_add(&spec->pools, name);
    return pool;
}

static bool read_pool(struct spec *spec, struct words *words, struct statement *statement,
                      struct error *error)
{
    if (!*words->word)
        return expected(words, "a pool's name", error);
    statement->pool = pool_named(spec, words->word);
    words_advance(words);
    return true;
}

static bool read_once(struct words *words, struct distribution *distribution, bool is_life,
                      struct error *error)
{
    if (distribution->shape != SHAPE_NONE)
        return fail(error, "the %s is given twice", is_life ? "life" : "size");
    return words_distribution(words, distribution, error) &&
           (is_life || distribution->shape != SHAPE_REST || fail(error, "only a life can be rest"));
}

static bool read_alloc_option(struct spec *spec, struct words *words, struct statement *statement,
                              struct error *error)
{
    if (words_accept(words, "size"))
        return read_once(words, &statement->size, false, error);
    if (words_accept(words, "life"))
        return read_once(words, &statement->life, true, error);
    if (words_accept(words, "in"))
        return read_pool(spec, words, statement, error);
    bool zeroed = words_accept(words, "zeroed");
    if (!zeroed && !words_accept(words, "align"))
        return expected(words, "size, life, in, zeroed or align", error);
    if (statement->letter != 'a')
        return fail(error, "a block takes one of zeroed and align");
    statement->letter = zeroed ? 'c' : 'm';
    return zeroed || words_size(words, &statement->alignment, error);
}

static bool read_alloc(struct spec *spec, struct words *words, struct statement *statement,
                       struct error *error)
{
    statement->letter = 'a';
    if ((statement->verb == VERB_FILL || words_at_number(words)) &&
        !words_count(words, &statement->count, error))
        return false;
    while (*words->word)
        if (!read_alloc_option(spec, words, statement, error))
            return false;
    if (statement->size.shape == SHAPE_NONE)
        return fail(error, "the size is missing, as in: alloc 100 size 24");
    if (statement->life.shape != SHAPE_NONE && (statement->pool || statement->verb == VERB_FILL))
        return fail(error, "a block with a life frees itself, and cannot be in a pool");
    return true;
}

/* all, 80%, or a count and an order. */
static bool read_pick(struct words *words, struct statement *statement, struct error *error)
{
    double percent = 100;
    if (text_ends_with(words->word, "%")) {
        words->word[strlen(words->word) - 1] = '\0';
        if (!words_real(words, 100, &percent, error))
            return false;
    } else if (!words_accept(words, "all")) {
        if (words_at_number(words) && !words_count(words, &statement->count, error))
            return false;
        statement->pick = words_accept(words, "newest")   ? PICK_NEWEST
                          : words_accept(words, "random") ? PICK_RANDOM
                                                          : PICK_OLDEST;
        return statement->pick != PICK_OLDEST || words_accept(words, "oldest") ||
               expected(words, "all, a percentage, oldest, newest or random", error);
    }
    statement->pick = PICK_EACH;
    statement->chance = (uint64_t)llround(percent * (double)CERTAIN / 100);
    return true;
}

static bool read_change(struct words *words, struct statement *statement, struct error *error)
{
    if (words_accept(words, "max"))
        return words_size(words, &statement->most, error);
    if (statement->factor != 0 || statement->size.shape != SHAPE_NONE)
        return expected(words, "max or in", error);
    if (words_accept(words, "times"))
        return words_real(words, MAX_FACTOR, &statement->factor, error);
    statement->adds = words_accept(words, "by");
    return statement->adds || words_accept(words, "to")
               ? read_once(words, &statement->size, false, error)
               : expected(words, "to, by or times", error);
}

/* Whether blocks are ever put where `taker` looks for them: by any thread, or by one that has the
 * same pools. */
static bool is_filled(const struct spec *spec, const struct statement *taker, bool by_any)
{
    for (const struct statement *at = spec->statements; at < spec->statements + spec->count; at++)
        if ((at->verb == VERB_ALLOC || at->verb == VERB_FILL) && at->pool == taker->pool &&
            (by_any || at->parallel == taker->parallel) && at->life.shape == SHAPE_NONE)
            return true;
    return false;
}

static bool read_free_or_resize(struct spec *spec, struct words *words, struct statement *statement,
                                struct error *error)
{
    bool resizes = statement->verb == VERB_RESIZE;
    if (!read_pick(words, statement, error))
        return false;
    while (*words->word) {
        bool ok = words_accept(words, "in") ? read_pool(spec, words, statement, error)
                  : resizes                 ? read_change(words, statement, error)
                                            : expected(words, "in and a pool's name", error);
        if (!ok)
            return false;
    }
    return !resizes || statement->factor != 0 || statement->size.shape != SHAPE_NONE ||
           expected(words, "to, by or times", error);
}

static bool read_repeat(struct parser *parser, struct words *words, struct statement *statement,
                        struct error *error)
{
    if (parser->depth == SPEC_MAX_DEPTH)
        return fail(error, "repeats are nested more than %d deep", SPEC_MAX_DEPTH);
    if (!words_count(words, &statement->count, error))
        return false;
    parser->open_lines[parser->depth++] = parser->line;
    parser->rounds[parser->depth] = parser->rounds[parser->depth - 1] * (double)statement->count;
    return statement->count > 0 || fail(error, "a repeat needs at least one round");
}

static bool read_thread_count(struct words *words, uint64_t *count, struct error *error)
{
    return words_count(words, count, error) &&
           ((*count >= 1 && *count <= SPEC_MAX_THREADS) ||
            fail(error, "a count of threads is from 1 to %s", count_text(SPEC_MAX_THREADS).text));
}

/* `parallel` or `also`. */
static bool read_part(struct parser *parser, struct words *words, struct statement *statement,
                      struct error *error)
{
    if (statement->verb == VERB_PARALLEL) {
        if (parser->parallel_depth)
            return fail(error, "a parallel cannot stand inside another");
        if (parser->depth == SPEC_MAX_DEPTH)
            return fail(error, "repeats are nested more than %d deep", SPEC_MAX_DEPTH);
        parser->open_lines[parser->depth++] = parser->line;
        parser->rounds[parser->depth] = parser->rounds[parser->depth - 1];
        parser->parallel_depth = parser->depth;
    } else if (!parser->parallel_depth || parser->depth != parser->parallel_depth) {
        return fail(error, "also must stand directly inside a parallel");
    }
    statement->count = 0;
    parser->spec->has_parallel |= !*words->word;
    return !*words->word || read_thread_count(words, &statement->count, error);
}

static bool read_end(struct parser *parser, struct statement *statement, struct error *error)
{
    if (parser->depth == 0)
        return fail(error, "this end has no repeat or parallel");
    if (parser->depth-- == parser->parallel_depth) {
        statement->verb = VERB_JOIN;
        parser->parallel_depth = 0;
    }
    return true;
}

/* The rest of the line, as typed, up to a comment. */
static char *take_text(struct words *words)
{
    char *comment = strstr(words->rest, " #");
    if (comment)
        *comment = '\0';
    char *text = text_copy(text_trim(words->rest));
    *words->word = '\0';
    return text;
}

static bool read_verb(struct parser *parser, struct words *words, struct statement *statement,
                      struct error *error)
{
    static const char *const verbs[] = {"phase", "repeat", "end",  "parallel", "also",
                                        "end",   "alloc",  "fill", "free",     "resize"};
    size_t verb = 0;
    while (verb < COUNT_OF(verbs) && strcasecmp(words->word, verbs[verb]) != 0)
        verb++;
    if (verb == COUNT_OF(verbs))
        return expected(
            words,
            "alloc, fill, free, resize, repeat, end, parallel, also, shared, keep, threads, "
            "phase, seed or description",
            error);
    statement->verb = (enum verb)verb;
    if (verb == VERB_PHASE) {
        if (parser->parallel_depth)
            return fail(error, "a phase is the whole trace's, and cannot start inside a parallel");
        statement->name = take_text(words);
        return *statement->name || expected(words, "the phase's name", error);
    }
    words_advance(words);
    if (verb == VERB_REPEAT)
        return read_repeat(parser, words, statement, error);
    if (verb == VERB_END)
        return read_end(parser, statement, error);
    if (verb == VERB_PARALLEL || verb == VERB_ALSO)
        return read_part(parser, words, statement, error);
    return verb == VERB_ALLOC || verb == VERB_FILL
               ? read_alloc(parser->spec, words, statement, error)
               : read_free_or_resize(parser->spec, words, statement, error);
}

static bool read_statement(struct parser *parser, struct words *words, struct error *error)
{
    struct spec *spec = parser->spec;
    if (spec->count == MAX_STATEMENTS)
        return fail(error, "a spec has at most %s statements", count_text(MAX_STATEMENTS).text);
    spec->statements = grow_by_one(spec->statements, spec->count, sizeof *spec->statements);
    struct statement *statement = &spec->statements[spec->count++];
    *statement = (struct statement){.line = parser->line,
                                    .count = 1,
                                    .most = UINT64_MAX,
                                    .parallel = parser->parallel_depth > 0};
    if (!read_verb(parser, words, statement, error))
        return false;
    if (statement->verb == VERB_ALLOC || statement->verb == VERB_FILL)
        parser->least_ops += 2 * (double)statement->count *
                             (statement->verb == VERB_ALLOC ? parser->rounds[parser->depth] : 1);
    return (parser->least_ops <= (double)TRACE_MAX_OPS &&
            parser->rounds[parser->depth] <= (double)TRACE_MAX_OPS) ||
           fail(error, "this takes the trace past the limit of %s operations",
                count_text(TRACE_MAX_OPS).text);
}

static bool read_pool_names(struct parser *parser, struct words *words, struct strings *names,
                            struct error *error)
{
    if (!*words->word)
        return expected(words, "a pool's name", error);
    for (; *words->word; words_advance(words)) {
        size_t pool = pool_named(parser->spec, words->word);
        strings_add(names, parser->spec->pools.items[pool]);
    }
    return true;
}

static bool read_line(struct parser *parser, char *line, struct error *error)
{
    struct spec *spec = parser->spec;
    struct words words = words_of(line);
    uint64_t version;
    bool ok = true;
    if (words_accept(&words, "heapmark-spec")) {
        ok =
            words_count(&words, &version, error) &&
            (version <= SPEC_VERSION ||
             fail(error, "this is spec format %" PRIu64 ", which needs a newer heapmark", version));
    } else if (words_accept(&words, "seed")) {
        ok = parser->seeded ? fail(error, "the seed is given twice")
                            : words_count(&words, &spec->seed, error);
        parser->seeded = true;
    } else if (words_accept(&words, "threads")) {
        ok = parser->threads_given ? fail(error, "the count of threads is given twice")
                                   : read_thread_count(&words, &spec->threads, error);
        parser->threads_given = true;
    } else if (words_accept(&words, "shared")) {
        ok = read_pool_names(parser, &words, &parser->shared, error);
    } else if (words_accept(&words, "keep")) {
        ok = read_pool_names(parser, &words, &spec->kept, error);
        parser->keep_line = parser->line;
    } else if (strcasecmp(words.word, "description") == 0) {
        free(spec->description);
        spec->description = take_text(&words);
    } else if (*words.word) {
        ok = read_statement(parser, &words, error);
    }
    return ok && (!*words.word || expected(&words, "the end of the line", error));
}

/* Sets parser->line to that of the fault. */
static bool check_whole(struct parser *parser, struct error *error)
{
    const struct spec *spec = parser->spec;
    if (parser->depth) {
        parser->line = parser->open_lines[parser->depth - 1];
        return fail(error, "this %s has no end",
                    parser->depth == parser->parallel_depth ? "parallel" : "repeat");
    }
    for (size_t i = 0; i < spec->count; i++) {
        struct statement *statement = &spec->statements[i];
        statement->shared = strings_contain(&parser->shared, spec->pools.items[statement->pool]);
        if (statement->verb < VERB_FREE || is_filled(spec, statement, statement->shared))
            continue;
        parser->line = statement->line;
        if (is_filled(spec, statement, true))
            return fail(error, "only other threads put blocks in this pool, and each has its own: "
                               "to hand blocks over, name the pool in a line 'shared NAME'");
        return statement->pool ? fail(error, "nothing is ever put in the pool '%s'",
                                      spec->pools.items[statement->pool])
                               : fail(error, "every block is in a named pool or has a life: say "
                                             "which pool, with 'in NAME'");
    }
    for (size_t i = 0; i < spec->kept.count; i++) {
        struct statement user = {.pool = strings_place(&spec->pools, spec->kept.items[i])};
        if (is_filled(spec, &user, true))
            continue;
        parser->line = parser->keep_line;
        return fail(error, "nothing is ever put in the pool '%s'", spec->kept.items[i]);
    }
    return parser->least_ops > 0 || fail(error, "the spec allocates nothing");
}

static bool read_lines(struct parser *parser, struct infile *in, struct error *error)
{
    for (;;) {
        char *line;
        size_t length;
        if (!infile_line(in, &line, &length, error))
            return false;
        if (line)
            parser->line = infile_line_number(in);
        if (!(line ? read_line(parser, line, error) : check_whole(parser, error)))
            return fail_within(error, "%s:%" PRIu64 ": ", parser->spec->path, parser->line);
        if (!line)
            return true;
    }
}

bool spec_read(const char *path, struct spec *spec, struct error *error)
{
    struct infile *in = infile_open(path, error);
    if (!in)
        return false;
    *spec = (struct spec){.path = text_copy(path), .seed = 1, .threads = SPEC_DEFAULT_THREADS};
    strings_add(&spec->pools, "");
    struct parser parser = {.spec = spec, .line = 1, .rounds = {1}};
    bool ok = read_lines(&parser, in, error);
    infile_close(in);
    strings_free(&parser.shared);
    if (!ok)
        spec_free(spec);
    return ok;
}

bool spec_recognised(const char *path)
{
    static const char *const openers[] = {"heapmark-spec", "description", "seed", "phase",
                                          "repeat",        "alloc",       "fill", "parallel",
                                          "shared",        "threads",     "keep"};
    struct error ignored;
    struct infile *in = infile_open(path, &ignored);
    struct words words = {0};
    char *line;
    size_t length;
    while (in && (!words.word || !*words.word) && infile_line(in, &line, &length, &ignored) && line)
        words = words_of(line);
    bool recognised = false;
    for (size_t i = 0; words.word && i < COUNT_OF(openers); i++)
        recognised |= text_equal(words.word, openers[i]);
    infile_close(in);
    return recognised;
}

void spec_free(struct spec *spec)
{
    for (size_t i = 0; i < spec->count; i++) {
        free(spec->statements[i].name);
        free(spec->statements[i].size.choices);
        free(spec->statements[i].life.choices);
    }
    free(spec->statements);
    free(spec->description);
    free(spec->path);
    strings_free(&spec->pools);
    strings_free(&spec->kept);
    *spec = (struct spec){0};
}
