/* A model as problem (1): the polyhedron M, the function f and the soft sides f_j. */
#ifndef METHOD_BUNDLE_PROBLEM_H
#define METHOD_BUNDLE_PROBLEM_H

#include "linalg/sum.h"
#include "model/derivative/tape.h"
#include "model/expression/structure.h"
#include "model/program.h"

/* sign · function */
typedef struct Piece {
    Function function;
    double sign;
    Tape *tape; /* NULL if it is affine */
    int summand;
    int size, offset; /* of its gradient among a sample's */
    const int *support;
} Piece;

/* The largest of its pieces. */
typedef struct Summand {
    int function;
    int first_piece, piece_count;
} Summand;

/* The objective f, or the violation f_j of a soft side: the sum of its summands and its offset. */
typedef struct ProblemFunction {
    Member member; /* for f its index is SLT_OBJECTIVE */
    double offset;
    int first_summand, summand_count;
    bool linear;
} ProblemFunction;

enum { OBJECTIVE = 0, NO_FUNCTION = -1 }; /* among the problem's functions */

typedef struct Problem {
    const Model *model;
    double tolerance; /* of feasibility */
    int size;
    double *lower, *upper; /* the hard bounds */
    LIST(Row) rows;        /* the hard rows */
    IntList row_constraints;
    LIST(ProblemFunction)
    functions; /* f, then the soft sides: constraints first, lower before upper */
    LIST(Summand) summands;
    LIST(Piece) pieces;
    int gradient_size;
    bool has_oracle;
    long *evaluations; /* counts the samples */
} Problem;

typedef struct ProblemOptions {
    bool equalities_softened;
    bool split; /* take each `max` and `abs` apart; otherwise every function is one piece */
    double tolerance;
    long *evaluations;
} ProblemOptions;

Problem *problem_new(Pool *pool, const Model *model, ProblemOptions options);
/* The function of that side, or NO_FUNCTION if the side is not soft. */
int problem_find_function(const Problem *problem, Member member);
int function_of_piece(const Problem *problem, int piece);
/* A function's pieces are consecutive: these give the first, and one past the last. */
int first_piece_of(const Problem *problem, int function);
int end_piece_of(const Problem *problem, int function);

/* The rounding error to expect in a sum of that magnitude. */
double rounding_error(double magnitude);
/* The part of a violation that is put down to that error: half of rounding_allowance(), so that
 * what the method accepts, `verify` does too. */
double forgiven(double noise);
/* How near a variable comes to the edge of a domain: so near that M cannot tell the difference. */
double edge_distance(const Problem *problem);

void clamp_to_bounds(const Problem *problem, double *x);
/* The largest violation of a hard row or bound, beyond rounding. */
double hard_violation(const Problem *problem, const double *x);

#endif
