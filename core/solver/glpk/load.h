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

/* A copy whose columns and rows can be changed. It borrows the terms and the products. */
Program program_borrow(Pool *pool, const Program *program);
/* Fails with SLT_ERROR_SOLVER on a NaN, an infinite cost or coefficient, or a bad index. */
void program_validate(Pool *pool, const Program *program);
/* True if the sides of some row or column cross. Such a program must not be loaded. */
bool program_crossed(const Program *program);

/* The rest run inside a session, and count rows and columns from 0. */

void load_row_sides(glp_prob *problem, int index, Row row);
void load_column(glp_prob *problem, int index, Column column);
/* Fills an empty problem. */
void load_program(glp_prob *problem, const Program *program, GlpkVector scratch);

#endif
