#include "measure/rotation.h"

#include <pthread.h>
#include <stdlib.h>

#include "base/memory.h"
#include "measure/cores.h"

struct item {
    unsigned rounds;
    bool waiting; /* neither in a round nor finished */
};

struct rota {
    const struct rotation *rotation;
    struct item *items;
    bool failed;
    pthread_mutex_t lock;
};

/* The count of items if none is waiting. */
static size_t furthest_behind(const struct rota *rota)
{
    size_t count = rota->rotation->count, found = count;
    for (size_t i = 0; i < count; i++)
        if (rota->items[i].waiting &&
            (found == count || rota->items[i].rounds < rota->items[found].rounds))
            found = i;
    return found;
}

/* An item that is in a round on another core when this one runs out is finished there. */
static bool take_rounds(size_t core, void *context, struct error *error)
{
    (void)core;
    struct rota *rota = context;
    const struct rotation *rotation = rota->rotation;
    bool ok = true;
    pthread_mutex_lock(&rota->lock);
    for (size_t i; !rota->failed && (i = furthest_behind(rota)) < rotation->count;) {
        rota->items[i].waiting = false;
        if (!rotation->begin_round(i, rotation->context))
            continue;
        pthread_mutex_unlock(&rota->lock);
        ok = rotation->round(i, rotation->context, error);
        pthread_mutex_lock(&rota->lock);
        rota->items[i] = (struct item){rota->items[i].rounds + 1, true};
        rota->failed |= !ok;
    }
    pthread_mutex_unlock(&rota->lock);
    return ok;
}

bool rotate(const struct rotation *rotation, unsigned cores, struct error *error)
{
    struct rota rota = {.rotation = rotation,
                        .items = allocate(rotation->count, sizeof *rota.items),
                        .lock = PTHREAD_MUTEX_INITIALIZER};
    for (size_t i = 0; i < rotation->count; i++)
        rota.items[i].waiting = true;
    bool ok = cores > 1 ? on_separate_cores(cores, cores, take_rounds, &rota, error)
                        : take_rounds(0, &rota, error);
    free(rota.items);
    return ok;
}
