/* A model's text as lines of the screen, and the notes that stand beside them. */
#ifndef VIEW_LISTING_H
#define VIEW_LISTING_H

#include "draw/grid.h"
#include "support/memory.h"

#include <slater/slater.h>

enum { NOTE_COLUMNS = 13 };

/* A line of the text, or part of a long one. */
typedef struct Row {
    size_t start, end;
    int number;    /* from 1; 0 on a continuation */
    int statement; /* the first that reaches into it, or -1 */
    bool in_comment;
    bool has_note; /* a statement with functions starts here */
} Row;

typedef ARRAY(Row) Rows;

typedef struct Note {
    const char *text; /* NULL until it is needed */
    Ink ink;
} Note;

/* The width includes the notes. */
Rows listing_rows(const slt_listing *listing, int width);
void draw_listing_row(Grid *grid, Rect line, const slt_listing *listing, Row row);
/* The curvature of a statement's functions, or their worst convexity fault. */
Note statement_note(const slt_model *model, const slt_statement *statement);

#endif
