/* Seeded programs whose outcome is known by construction, and a plain check of their solutions. */
#ifndef TESTS_CORE_SOLVER_PLANTED_H
#define TESTS_CORE_SOLVER_PLANTED_H

#include "model/program.h"

#include <stdint.h>

typedef struct Recipe {
    uint64_t seed;
    Outcome outcome;
    int columns, rows;
    int squares; /* of sparse linear forms in the objective */
    int spread;  /* rows and columns are scaled by up to 2 to this power, either way */
} Recipe;

typedef struct Planted {
    Program program;
    Outcome outcome;
    double objective; /* at the optimum */
} Planted;

/* It has free and fixed columns, ranges, repeated rows and degenerate sides. */
Planted plant_program(Pool *pool, Recipe recipe);
/* Fails the test unless the solution has the planted outcome, with evidence that holds. */
void assert_solved(Pool *pool, const Planted *planted, Solution solution, uint64_t seed);

#endif
