/* A row for each figure of each cell, and one with no workload for each mean. */
#include "base/outfile.h"
#include "output/comparison_text.h"
#include "results/sheet.h"

enum {
    FORMAT = 1
};

static void put_row(struct sheet_writer *writer, const struct rules *rules,
                    const struct compared_cell *cell, enum gate gate, const struct finding *finding)
{
    static const char *const exact[CHANGE_COUNT] = {
        "not measured", "same", "inconclusive", "better", "not comparable", "worse"};
    sheet_put_text(writer, cell->allocator);
    sheet_put_text(writer, cell->workload);
    sheet_put_text(writer, cell->workload ? gate_column(gate) : "mean_instructions");
    if (gate == GATE_CORRECTNESS) {
        sheet_put_text(writer, cell->old_status);
        sheet_put_text(writer, cell->new_status);
    } else {
        sheet_put_number(writer, finding->old);
        sheet_put_number(writer, finding->new);
    }
    sheet_put_number(writer, finding->ratio.value);
    sheet_put_number(writer, finding->ratio.low);
    sheet_put_number(writer, finding->ratio.high);
    sheet_put_text(writer,
                   gate == GATE_TIME ? change_word(gate, finding->change) : exact[finding->change]);
    sheet_put_number(writer, finding_fails(gate, finding, rules));
    sheet_put_text(writer, finding->why);
    sheet_put_number(writer, FORMAT);
    sheet_end_row(writer);
}

bool comparison_write_csv(const struct comparison *comparison, const char *path,
                          struct error *error)
{
    struct outfile out;
    if (!outfile_open(&out, path, error))
        return false;
    struct sheet_writer writer = {.stream = out.stream};
    fputs("allocator,workload,figure,old,new,ratio,ratio_low,ratio_high,verdict,fails,reason,"
          "format\n",
          out.stream);
    for (size_t i = 0; i < comparison->count; i++) {
        const struct compared_cell *cell = &comparison->cells[i];
        for (enum gate gate = 0; gate < GATE_COUNT; gate++)
            if (gate == GATE_CORRECTNESS || cell->findings[gate].change != CHANGE_UNMEASURED)
                put_row(&writer, &comparison->rules, cell, gate, &cell->findings[gate]);
    }
    for (size_t i = 0; i < comparison->mean_count; i++) {
        const struct mean_work *mean = &comparison->means[i];
        put_row(&writer, &comparison->rules, &(struct compared_cell){.allocator = mean->allocator},
                GATE_WORK, &mean->finding);
    }
    return outfile_commit(&out, error);
}
