/* The numbers of a model that one number can be compared with. */
#ifndef DIAGNOSE_CAUSE_SIBLINGS_H
#define DIAGNOSE_CAUSE_SIBLINGS_H

#include "diagnose/cause/name_index.h"

/* One number of a model: a side, a bound, a coefficient or a sense. */
typedef struct Datum {
    slt_part what;
    slt_side side;
    int index;    /* of the constraint, or for a bound the variable */
    int variable; /* of a coefficient, or -1 */
} Datum;

slt_kind datum_kind(Datum datum);
Member datum_member(Datum datum);
/* NAN if the model has none there. A missing term is 0, and a sense is as in slt_sibling. */
double datum_value(const Model *model, Datum datum);
bool datum_is_equality(const Model *model, Datum datum);

typedef struct Families {
    const Model *model;
    NameIndex names[2]; /* by slt_kind */
    int reach;          /* how far to look for siblings, in members of a family */
} Families;

Families families_of(Pool *pool, const Model *model);
/* The same number in another constraint or variable. Its index is -1 if there is none. */
Datum analogous_datum(Families *families, Datum datum, int other);

enum { GROUP_SIZE = 12, MOST_AXES = 4, MOST_GROUPS = MOST_AXES + 3 };

typedef enum Kinship {
    SAME_AXIS,   /* their names differ at the same few positions */
    SAME_FAMILY, /* the nearest, along whichever axis */
    SAME_SHAPE,  /* rows with as many terms and the same sense, for names that say little */
    SAME_ROW,    /* the coefficients of like variables in the datum's own row */
} Kinship;

typedef struct SiblingGroup {
    Kinship kinship;
    int count;
    slt_sibling items[GROUP_SIZE]; /* nearest first */
} SiblingGroup;

typedef struct Siblings {
    int count;
    SiblingGroup groups[MOST_GROUPS];
} Siblings;

/* The siblings of a constraint or variable, with no values yet. Those that differ from it only at
 * the positions of `series` are left out. */
Siblings siblings_of(const Families *families, slt_kind kind, int index, Positions series);
/* Those of them that have the datum, with its value. */
Siblings sibling_values(Families *families, const Siblings *siblings, Datum datum);

#endif
