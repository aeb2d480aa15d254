#include "output/charts/labels.h"

#include <math.h>

enum {
    RINGS = 16,
    DIRECTIONS = 16
};

#define MARK_RADIUS 7.0
#define NEAR 10.0 /* from a point to a label that needs no line */
#define RING 14.0

struct box {
    struct spot centre;
    double half_width, half_height;
};

static struct box text_box(const struct label *label)
{
    return (struct box){label->centre, label->width / 2 + 2, LABEL_HEIGHT / 2};
}

static struct box mark_box(const struct label *label)
{
    return (struct box){label->point, MARK_RADIUS, MARK_RADIUS};
}

static struct box bar_box(const struct label *label)
{
    struct spot middle = {label->point.x + (label->reach_right - label->reach_left) / 2,
                          label->point.y};
    return (struct box){middle, (label->reach_left + label->reach_right) / 2, 0};
}

static bool overlap(struct box a, struct box b)
{
    return fabs(a.centre.x - b.centre.x) < a.half_width + b.half_width &&
           fabs(a.centre.y - b.centre.y) < a.half_height + b.half_height;
}

static double gap(struct box box, struct spot point)
{
    return hypot(fmax(0, fabs(point.x - box.centre.x) - box.half_width),
                 fmax(0, fabs(point.y - box.centre.y) - box.half_height));
}

static bool tether_crosses(const struct label *label, struct box box)
{
    double dx = label->tether.x - label->point.x, dy = label->tether.y - label->point.y;
    int steps = (int)(hypot(dx, dy) / 3);
    for (int i = 1; i <= steps; i++)
        if (gap(box, (struct spot){label->point.x + dx * i / steps,
                                   label->point.y + dy * i / steps}) == 0)
            return true;
    return false;
}

/* INFINITY where the label cannot stand. */
static double cost_of(const struct label *label, const struct label *labels, size_t count,
                      size_t own, bool tethered)
{
    struct box box = text_box(label);
    double cost = 0;
    for (size_t i = 0; i < count; i++) {
        const struct label *other = &labels[i];
        if (overlap(box, mark_box(other)) || (other->placed && overlap(box, text_box(other))))
            return INFINITY;
        cost += overlap(box, bar_box(other)) ? 40 : 0;
        if (i == own)
            continue;
        /* With no line to its point, a label must be plainly nearest to it. */
        if (!tethered && other->width > 0 && gap(box, other->point) < NEAR + 5)
            return INFINITY;
        if (other->placed)
            cost += tether_crosses(label, text_box(other)) || tether_crosses(other, box) ? 150 : 0;
        cost += tether_crosses(label, mark_box(other)) ? 30 : 0;
    }
    return cost;
}

static struct label candidate(const struct label *label, int ring, int direction)
{
    double angle = 2 * M_PI * direction / (double)DIRECTIONS, distance = NEAR + ring * RING;
    struct label trial = *label;
    struct box box = text_box(label);
    struct spot edge = {label->point.x + distance * cos(angle),
                        label->point.y + distance * sin(angle)};
    trial.centre.x = edge.x + box.half_width * fmax(-1, fmin(1, 2 * cos(angle)));
    trial.centre.y = edge.y + box.half_height * fmax(-1, fmin(1, 1.2 * sin(angle)));
    trial.tether = ring ? edge : label->point;
    trial.placed = true;
    return trial;
}

static double cost_on_canvas(struct box box, const struct canvas *canvas)
{
    if (box.centre.x < box.half_width || box.centre.x + box.half_width > canvas->width ||
        box.centre.y < box.half_height || box.centre.y + box.half_height > canvas->height)
        return INFINITY;
    double cost = 0;
    for (size_t i = 0; i < canvas->line_count; i++) {
        struct spot from = canvas->lines[i][0], to = canvas->lines[i][1];
        struct box line = {{(from.x + to.x) / 2, (from.y + to.y) / 2},
                           fabs(to.x - from.x) / 2,
                           fabs(to.y - from.y) / 2};
        cost += overlap(box, line) ? 25 : 0;
    }
    return cost;
}

void place_labels(struct label *labels, size_t count, const struct canvas *canvas)
{
    for (size_t i = 0; i < count; i++) {
        struct label best = labels[i];
        double least = INFINITY;
        for (int ring = 0; labels[i].width > 0 && ring < RINGS && ring * RING < least; ring++) {
            for (int direction = 0; direction < DIRECTIONS; direction++) {
                struct label trial = candidate(&labels[i], ring, direction);
                /* Straight beside or above a point reads best. */
                double cost = ring * RING + (direction % (DIRECTIONS / 4) ? 4 : 0) +
                              cost_on_canvas(text_box(&trial), canvas) +
                              cost_of(&trial, labels, count, i, ring > 0);
                if (cost < least) {
                    least = cost;
                    best = trial;
                }
            }
        }
        labels[i] = best;
    }
}
