/* How likely a number is, given its siblings, and which slips would explain it. */
#ifndef DIAGNOSE_CAUSE_LIKELIHOOD_H
#define DIAGNOSE_CAUSE_LIKELIHOOD_H

#include "diagnose/cause/siblings.h"

typedef struct GroupDensity {
    double weight;    /* in the mixture */
    double novelty;   /* the chance of a value that no sibling has */
    double stray;     /* the chance that such a value is near none of them */
    double bandwidth; /* in the logarithm */
    double logarithms[GROUP_SIZE], shares[GROUP_SIZE];
} GroupDensity;

typedef struct Density {
    Siblings siblings;
    GroupDensity groups[MOST_GROUPS];
} Density;

Density density_of(Siblings siblings);
/* The chance of this value, to 1%. */
double likelihood(const Density *density, double value);

/* That a datum was meant to be `to`. */
typedef struct Guess {
    slt_slip slip;
    double to;
    double factor;   /* to / from, for a factor or a sign */
    int donor;       /* the sibling whose value `to` is, or -1 */
    double evidence; /* log P(value | slip) / P(value | no slip) */
} Guess;

enum { MOST_GUESSES = 16 };

typedef struct Guesses {
    int count;
    Guess items[MOST_GUESSES];
} Guesses;

/* Only values from `lowest` to `highest` are guessed. */
Guesses guess_values(const Density *density, slt_part what, double value, double lowest,
                     double highest);
/* The evidence for a guess about another member of a series. */
double guess_evidence(const Density *density, Guess guess, double value);
/* The same for no particular slip, which orders the changes that nothing speaks for. */
double evidence_of_any_slip(const Density *density, double value);

/* How often a value is mistyped so that this factor corrects it. */
double scaling_chance(double factor);
/* value · factor as it would be typed: 0.7, and not 0.7000000000000001. */
double scaled_value(double value, double factor);

/* The group that speaks most for `to` against `from`, or NULL. */
const SiblingGroup *most_telling_group(const Density *density, double from, double to);

#endif
