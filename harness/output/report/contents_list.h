/* A report's list of its own sections. */
#ifndef HEAPMARK_OUTPUT_REPORT_CONTENTS_LIST_H
#define HEAPMARK_OUTPUT_REPORT_CONTENTS_LIST_H

#include <stdbool.h>

/* Holds the list's place until it is known which sections are dropped. No name can contain it. */
#define CONTENTS_MARK "\001"

/* Puts links to the second-level headings in place of the mark. Markdown viewers give headings
 * anchors of their own; `anchors` writes them out, for HTML. The caller frees the result. */
char *with_contents_list(const char *markdown, bool anchors);

#endif
