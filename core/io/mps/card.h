/* One line of an MPS file, split into fields. */
#ifndef IO_MPS_CARD_H
#define IO_MPS_CARD_H

#include "base/text/source.h"
#include "io/word.h"

typedef enum MpsSection {
    MPS_NO_SECTION,
    MPS_NAME,
    MPS_OBJSENSE,
    MPS_OBJNAME,
    MPS_ROWS,
    MPS_COLUMNS,
    MPS_RHS,
    MPS_RANGES,
    MPS_BOUNDS,
    MPS_QUADOBJ,
    MPS_QSECTION,
    MPS_QMATRIX,
    MPS_QCMATRIX,
    MPS_SOS,
    MPS_INDICATORS,
    MPS_GENCONS,
    MPS_CSECTION,
    MPS_UNSUPPORTED,
    MPS_ENDATA,
} MpsSection;

enum { MOST_FIELDS = 8 };

typedef struct Card {
    const char *start, *end; /* of the line; for a very long one, of the fields that were kept */
    int count;
    Word fields[MOST_FIELDS]; /* blank fields of the fixed format are left out */
} Card;

/* Splits at blanks, as the free format does; if `quoted`, not within a quoted label. */
void card_split(Card *card, const char *line, bool quoted);
/* Splits a data line again, by the fixed format's columns. Fails on text between the fields. */
void card_split_fixed(Card *card, const Source *source);
/* The section that a line split at blanks begins, or MPS_NO_SECTION for a data line. */
MpsSection card_section(const Card *card, MpsSection current);
/* From a field to the end of the line, for names with spaces in a header. */
Word card_rest(const Card *card, int field);

#endif
