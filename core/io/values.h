/* What the LP, MPS and .nl formats, and arrays, agree on about their numbers. */
#ifndef IO_VALUES_H
#define IO_VALUES_H

#include "base/text/source.h"
#include "model/model.h"

/* A bound or a side of this size or more is infinite. */
#define FILE_INFINITY 1e20

/* Ends a warning about a constraint that is not convex and was loosened. */
#define RELAXED ": an infeasible verdict holds for the file's model too, but no other does"

/* The limit that a file means by `value`. Fails at `at` if it is infinite the wrong way. */
double file_limit(const Source *source, const char *at, slt_side side, double value);
/* The same for a number that a program gives for `name`, which may also be NAN. */
double given_limit(const char *name, slt_side side, double value);
bool function_is_finite(const Function *function);
/* Finite numbers in a file can still add up to infinity. */
void require_finite_function(const Source *source, const char *name, const Function *function);

#endif
