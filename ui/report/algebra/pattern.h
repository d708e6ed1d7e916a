/* One formula for a family of linear constraints: level[i] - level[i-1] for fill[1..200]. */
#ifndef REPORT_PATTERN_H
#define REPORT_PATTERN_H

#include "report/algebra/algebra.h"

/* Equal for linear constraints that differ only in their indices and sides. */
const char *shape_key(Writer *writer, int constraint);

/* The body that constraints of one shape share, with a letter for each index that varies among
 * their names. There are no pieces if their variables do not follow those indices. */
Pieces pattern_pieces(Writer *writer, const slt_member *members, int count);

#endif
