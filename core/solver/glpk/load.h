/* Handing a program to GLPK, which aborts on a bad index and takes a NaN without a word. */
#ifndef SOLVER_GLPK_LOAD_H
#define SOLVER_GLPK_LOAD_H

#include "model/program.h"

#include <glpk.h>

/* Room for one row or column in GLPK's form, which counts from 1. */
typedef struct GlpkVector {
    int *indices;
    double *values, *spare;
} GlpkVector;

GlpkVector glpk_vector_new(Pool *pool, const Program *program);

/* The rest run inside a session, and count rows and columns from 0. */

void load_row_sides(glp_prob *problem, int index, Row row);
void load_column(glp_prob *problem, int index, Column column);
/* Fills an empty problem. */
void load_program(glp_prob *problem, const Program *program, GlpkVector scratch);

#endif
