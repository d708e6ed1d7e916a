/* The lesson's page, under whichever screen is on show. */
#ifndef VIEW_LESSON_PANEL_H
#define VIEW_LESSON_PANEL_H

#include "view/view.h"

/* Cuts the panel off the bottom of the rectangle, if a lesson is on. */
void draw_lesson_panel(Workbench *workbench, Grid *grid, Rect *rect);
/* The keys that the page takes before the screen does, or NULL. */
const Binding *lesson_bindings(const Workbench *workbench);
void end_lesson(Workbench *workbench);

#endif
