/* A model is solved in its convex form, and the answer speaks of the model as it was written. */
#ifndef METHOD_AS_WRITTEN_H
#define METHOD_AS_WRITTEN_H

#include "certificate/answer.h"
#include "model/convexity/convex_form.h"
#include "model/convexity/rounded_data.h"

/* Restates the point's violation and the duals, and withdraws a verdict whose point does not
 * satisfy the rows as written. */
void answer_as_written(Answer *answer, const Model *written, const ConvexForm *form,
                       const slt_settings *settings);
/* Says that the answer is that of the nearest convex model, and how far away that is. */
void answer_for_nearest(Answer *answer, const NearestConvex *nearest);

#endif
