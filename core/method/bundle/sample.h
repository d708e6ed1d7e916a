/* The values and subgradients of all of a problem's functions at one point. */
#ifndef METHOD_BUNDLE_SAMPLE_H
#define METHOD_BUNDLE_SAMPLE_H

#include "method/bundle/problem.h"

typedef struct Sample {
    Pool *pool;
    double *x;
    bool defined; /* if not, the rest means nothing */
    double *pieces, *gradients;
    double *values, *noises; /* each function's value, and the rounding error to expect in it */
    double phi;              /* -INFINITY with no soft side */
    int worst;               /* the first function that attains φ, or NO_FUNCTION */
    double outside;          /* the violation of M */
} Sample;

/* It copies x, and gets a child of `parent` as its pool. */
Sample *sample_at(Pool *parent, const Problem *problem, const double *x);
/* At from + length · direction, kept within the hard bounds. */
Sample *sample_along(Pool *parent, const Problem *problem, const double *from,
                     const double *direction, double length);
/* Halves the way from `from` to `to` until every function is defined; `length` gets the share that
 * is left. The sample is undefined if that never happens. */
Sample *sample_stepping_back(Pool *parent, const Problem *problem, const double *from,
                             const double *to, double *length);
void sample_free(Sample *sample);

/* The first of the summand's largest pieces. */
int sample_top_piece(const Problem *problem, const Sample *sample, int summand);
/* Appends the terms of a piece's subgradient that are not zero. */
void sample_piece_terms(Pool *pool, const Problem *problem, const Sample *sample, int piece,
                        TermList *terms);
/* The function's linearisation at the sample. */
Function sample_tangent(Pool *pool, const Problem *problem, const Sample *sample, int function);

#endif
