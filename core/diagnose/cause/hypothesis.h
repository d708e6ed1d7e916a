/* Hypotheses about the mistake behind a model's conflicts, scored before any is checked. */
#ifndef DIAGNOSE_CAUSE_HYPOTHESIS_H
#define DIAGNOSE_CAUSE_HYPOTHESIS_H

#include "base/watch.h"
#include "diagnose/cause/check/edit.h"
#include "diagnose/cause/likelihood.h"

#define RANKING_STAGE "ranking suspects"

typedef struct Hypothesis {
    Datum datum;
    Guess guess;      /* with no slip, a side moves as far as it must */
    Positions series; /* along which the slip repeats; 0 for a single number */
    bool in_row;      /* it repeats in the like terms of its row that have its value */
    int conflict;
    double needed;    /* the least move of its side that resolves that conflict */
    double score;     /* a log likelihood ratio */
    double threshold; /* the score from which it stands out */
    int order;        /* of arrival, which breaks ties */
} Hypothesis;

typedef LIST(Hypothesis) HypothesisList;

/* Best first. Sets the families' reach. */
HypothesisList form_hypotheses(Pool *pool, Families *families, const slt_answer *answer,
                               Watch *watch);

/* The siblings that a datum was scored against. */
Density datum_density(Families *families, Datum datum, Positions series);
/* The edit that gives a datum this value. */
Edit datum_edit(const Model *model, Datum datum, double to);

/* series.c */

/* One number of a series, and what it would be without the slip. */
typedef struct Correction {
    Datum datum;
    double to;
} Correction;

typedef LIST(Correction) CorrectionList;

/* The hypothesis's own number comes first. */
CorrectionList corrections_of(Pool *pool, Families *families, const Hypothesis *hypothesis);

typedef struct SeriesSearch {
    Pool *pool;
    Families *families;
    const slt_answer *answer;
    HashTable seen;
    HypothesisList *found;
} SeriesSearch;

/* Adds the hypotheses that the datum of `seed` is wrong along with a series of others. */
void add_series_hypotheses(SeriesSearch *search, Hypothesis seed);
/* Adds the hypotheses that a value which repeats among the like terms of the seed's row is wrong.
 */
void add_row_series_hypotheses(SeriesSearch *search, Hypothesis seed);
/* The other values among those terms, each once. */
Density row_series_density(const Families *families, Datum datum);

#endif
