/* Gathers a solution's globals and constructors, so that worker/lab/reset.c can find them.
 * Constructors with a priority up to 100 are the compiler's own, and are left to run once. */
SECTIONS
{
    heapmark_data 0 : { *(.data .data.* .ldata .ldata.*) }
    heapmark_bss 0 : { *(.bss .bss.* .lbss .lbss.* COMMON LARGE_COMMON) }
    heapmark_constructors 0 : {
        *(SORT_BY_INIT_PRIORITY(.init_array.*[1-9][0-9][1-9])
          SORT_BY_INIT_PRIORITY(.init_array.*[1-9][1-9]0)
          SORT_BY_INIT_PRIORITY(.init_array.*[02-9]00))
        *(.init_array)
    }
}
