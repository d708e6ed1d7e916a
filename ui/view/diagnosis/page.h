/* A report on the screen, with a cursor that moves from one subject to the next. */
#ifndef VIEW_DIAGNOSIS_PAGE_H
#define VIEW_DIAGNOSIS_PAGE_H

#include "figure/siblings.h"
#include "view/view.h"

/* All zeros is an empty one. */
typedef struct ReportPage {
    Report report;
    Report lines;
    int warnings; /* how many of the last lines are warnings */
    Scroll scroll;
    int cursor_seen; /* at the last drawing */
    Siblings siblings;
    int charted; /* the subject of those siblings, as in Paragraph */
} ReportPage;

/* Takes the report, and keeps the cursor. The answer, for its warnings, may be NULL. */
void page_fill(ReportPage *page, Report report, const slt_answer *answer, int width);
void page_clear(ReportPage *page);
/* The subject under the cursor, or NULL. */
const Subject *page_subject(const ReportPage *page);
/* If the cursor has moved by a line, takes it on to the next subject, but by at most half of this
 * height, so that no text between subjects is skipped unseen. */
void page_follow_arrow(ReportPage *page, int height);
void page_draw(ReportPage *page, Workbench *workbench, Grid *grid, Rect rect);
/* The siblings of the subject under the cursor, or else of the one above it. */
const Siblings *page_siblings(ReportPage *page, const slt_model *model);
void page_search(ReportPage *page, Workbench *workbench, const char *pattern);

#endif
