/* Safety checks on a MathProg model's text, before GLPK's translator runs it. */
#ifndef IO_MATHPROG_SCREEN_H
#define IO_MATHPROG_SCREEN_H

#include "base/pool.h"
#include "base/text/source.h"

#include <stdbool.h>

/* Fails, naming it, on a statement before `solve` that would write a file or reach a database. */
void mod_refuse_side_effects(const Source *model);

/* The translator recurses once for every bracket and operator of a statement, and walks a range of
 * any size without a pause. False for a model that would overflow the stack or never finish. */
bool mod_suits_translator(Pool *pool, const Source *sources, int source_count);

#endif
