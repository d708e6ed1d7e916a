/* The header, timeline and footer, which all screens share. */
#ifndef VIEW_CHROME_H
#define VIEW_CHROME_H

#include "view/workbench.h"

/* The status line and the tabs, which it cuts off the top of the rectangle. */
void draw_header(Workbench *workbench, Grid *grid, Rect *rect);
void draw_timeline(Workbench *workbench, Grid *grid, Rect line);
/* The keys, or else the prompt, a question, progress or a message, at the foot of the rectangle. */
void draw_footer(Workbench *workbench, Grid *grid, Rect rect);

#endif
