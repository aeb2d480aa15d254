/* What is compared, and what a comparison can find. */
#ifndef HEAPMARK_COMPARE_CHANGE_H
#define HEAPMARK_COMPARE_CHANGE_H

enum gate {
    GATE_CORRECTNESS,
    GATE_SPACE,
    GATE_MEMORY,
    GATE_WORK,
    GATE_TIME,
    GATE_COUNT
};

/* From least to most in need of the reader's attention. */
enum change {
    CHANGE_UNMEASURED, /* neither side has the figure, or it was not asked for */
    CHANGE_SAME,
    CHANGE_INCONCLUSIVE,
    CHANGE_BETTER,
    CHANGE_NOT_COMPARABLE,
    CHANGE_WORSE,
    CHANGE_COUNT
};

#endif
