/* The state of the LP reader. read.c walks the sections; rows.c reads the algebra. */
#ifndef IO_LP_READER_H
#define IO_LP_READER_H

#include "io/general.h"
#include "io/lp/token.h"

typedef enum LpSection {
    LP_NO_SECTION,
    LP_MINIMIZE,
    LP_MAXIMIZE,
    LP_CONSTRAINTS,
    LP_FURTHER_CONSTRAINTS,
    LP_BOUNDS,
    LP_GENERALS,
    LP_BINARIES,
    LP_SEMI_CONTINUOUS,
    LP_SEMI_INTEGERS,
    LP_PARTIAL_INTEGERS,
    LP_SOS,
    LP_GENERAL_CONSTRAINTS,
    LP_UNSUPPORTED,
    LP_END,
} LpSection;

typedef struct LpReader {
    Draft draft;
    LpScanner scanner;
    LpToken token;
    LpSection section;
    Word header;
    WordList labels;    /* of each row; empty where it has none */
    WordList sole_uses; /* of each column, while it has appeared only once, on a right side */
    int zero_column;    /* the last in this row with the coefficient 0, or -1 */
    GeneralList general_constraints;
    Tally unhalved, partial_integers;
} LpReader;

#define FAIL_LP(reader, at, ...) fail_at(SLT_ERROR_INPUT, (reader)->draft.source, at, __VA_ARGS__)

/* Whether some reader would not take it as a name. */
bool lp_is_keyword(Word word);

void lp_advance(LpReader *reader);
LpToken lp_peek(const LpReader *reader);
/* The section whose header is the current token, which `header` receives, or LP_NO_SECTION. */
LpSection lp_header(const LpReader *reader, Word *header);
/* Whether the current section ends here. */
bool lp_at_section_end(const LpReader *reader);
_Noreturn void lp_fail_expecting(const LpReader *reader, const char *expected);

/* Takes a run of signs, which may be empty, and gives 1 or -1. */
double lp_take_signs(LpReader *reader);
/* Takes a variable's name and gives its column. */
int lp_take_column(LpReader *reader);
int lp_column(LpReader *reader, Word name);
/* A number with its signs, which may be infinite. */
double lp_take_value(LpReader *reader);
/* Takes "name:", or gives an empty word. */
Word lp_take_label(LpReader *reader);
void lp_take_objective(LpReader *reader);
void lp_take_objective_terms(LpReader *reader);
void lp_take_ranked_objectives(LpReader *reader);
void lp_take_general_constraint(LpReader *reader);
void lp_take_row(LpReader *reader);

#endif
