/* Functions as algebra, in pieces that a line may break between. */
#ifndef REPORT_ALGEBRA_H
#define REPORT_ALGEBRA_H

#include "report/writer.h"

/* Borrowed strings, such as "x", "- 2*y" and "≥ 3". */
typedef ARRAY(const char *) Pieces;

const char *member_label(const slt_model *model, slt_member member);
double member_side(const slt_model *model, slt_member member);
/* The constraint's other side is the same. */
bool member_of_equality(const slt_model *model, slt_member member);
/* "≤" or "≥". */
const char *relation_sign(slt_side side);

/* Σ coefficient·name, the positive terms first. `folded` writes a family's terms as one sum. */
Pieces linear_pieces(Writer *writer, const slt_term *terms, const char *const *names, int count,
                     bool folded);
/* A constraint's body, or a bound's variable. */
Pieces body_pieces(Writer *writer, slt_member member, bool folded);

/* The pieces in at most `most` lines of that width, to strings_free(). If they do not fit, the
 * middle is cut out, since the last piece is the side. */
Strings flow_pieces(Writer *writer, const Pieces *pieces, int width, int most);

#endif
