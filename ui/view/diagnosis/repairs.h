/* The repairs in all four norms, side by side. */
#ifndef VIEW_DIAGNOSIS_REPAIRS_H
#define VIEW_DIAGNOSIS_REPAIRS_H

#include "view/view.h"

/* Cuts the table off the top of the rectangle. A click on a row calls the action with its norm. */
void draw_repairs(Workbench *workbench, Grid *grid, Rect *rect, Action *choose_norm);

#endif
