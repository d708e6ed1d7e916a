/* The state of the MPS reader. read.c walks the sections; data.c takes their lines. */
#ifndef IO_MPS_READER_H
#define IO_MPS_READER_H

#include "io/general.h"
#include "io/mps/card.h"

/* A row's sides are known only when the whole file has been read. */
typedef struct MpsRow {
    char type; /* N, L, G or E */
    double side, range;
    const char *side_at, *range_at; /* NULL until the file gives one */
} MpsRow;

/* Of the sets in an RHS, RANGES or BOUNDS section, the first counts. */
typedef struct SetChoice {
    Word chosen, current;
    Tally others;
} SetChoice;

typedef struct MpsCone {
    Word name, type;
    double parameter;
    LIST(Word) columns;
} MpsCone;

typedef struct MpsReader {
    Draft draft;
    Card card;
    bool fixed, quoted;
    MpsSection section;
    Word header;
    Word objective; /* empty until OBJNAME or the first N row */
    bool objective_declared;
    int ranked_count;        /* objectives that have a priority */
    double priority, weight; /* of the first of those */
    slt_sense stated_sense, commented_sense;
    LIST(MpsRow) rows;
    int column; /* the current one of COLUMNS, or -1 */
    Word column_name;
    bool within_integers, within_set;
    int quadratic_row;
    bool constant_given;
    SetChoice sides, ranges, bounds;
    GeneralList general_constraints;
    LIST(MpsCone) cones;
    Tally repeats, late_columns, split_columns;
} MpsReader;

#define FAIL_MPS(reader, at, ...) fail_at(SLT_ERROR_INPUT, (reader)->draft.source, at, __VA_ARGS__)

/* A constraint's index or SLT_OBJECTIVE. */
int mps_row(const MpsReader *reader, Word name);

/* Each takes the current card. */
void mps_take_row(MpsReader *reader);
void mps_take_column(MpsReader *reader);
void mps_take_side(MpsReader *reader);
void mps_take_bound(MpsReader *reader);
void mps_take_product(MpsReader *reader);
void mps_take_special_set(MpsReader *reader);
void mps_take_indicator(MpsReader *reader);
void mps_take_general_constraint(MpsReader *reader);
void mps_open_cone(MpsReader *reader);
void mps_take_cone_member(MpsReader *reader);

/* Each becomes a constraint of the finished model. */
void mps_add_cones(const MpsReader *reader, Model *model);

#endif
