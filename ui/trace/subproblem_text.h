/* The parts of a step's subproblem as algebra, with the step's own numbers. */
#ifndef TRACE_SUBPROBLEM_TEXT_H
#define TRACE_SUBPROBLEM_TEXT_H

#include "support/buffer.h"
#include "support/memory.h"
#include "support/numeral.h"

#include <slater/slater.h>

/* Enough digits to redo a step by hand. Adding 0 turns -0 into 0. */
#define WORKED(number) numeral((number) + 0.0, 5).text

/* The most variables for which coordinates are written out. */
enum { MOST_WRITTEN_VARIABLES = 4 };

typedef struct Worksheet {
    Buffer text;
    const slt_model *model;
    const slt_run *run;
    const slt_step *step;
} Worksheet;

/* "point 3 (x = 1, y = 2)" */
void write_point(Worksheet *sheet, int point);
/* "(x − 1)² + (y + 2)²": the weighted distance from the step's centre. */
void write_distance(Worksheet *sheet, double weight);
/* A line of a subproblem, with a note such as its multiplier at the right. It frees `algebra`. */
void write_row(Worksheet *sheet, const char *label, char *algebra, const char *note);
/* A line for each cut, and for each side of M that binds. f's cuts are held below `f_limit`, or
 * left out if that is NULL, and φ's below `phi_limit`. */
void write_constraints(Worksheet *sheet, slt_subproblem subproblem, const char *f_limit,
                       const char *phi_limit);
/* For each variable, "x = centre − (Σ multiplier·slope)/divisor = the new point". */
void write_stationarity(Worksheet *sheet, double divisor);
/* A cut's constant and terms, to free(). */
char *cut_text(const slt_model *model, const slt_cut *cut);
/* "f", or the name of a constraint or of a bound's variable. */
const char *function_name(const slt_model *model, slt_kind kind, int index);

#endif
