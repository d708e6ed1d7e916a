/* A model reduced to what LP and MPS files hold, and the writers of those. */
#ifndef IO_EXPORT_H
#define IO_EXPORT_H

#include "base/text/text.h"
#include "model/expression/structure.h"

typedef struct ExportRow {
    const char *name;
    double lower, upper;
    Quadratic body; /* its constant is 0 */
    int indicator;  /* a column, if `conditional` */
    bool conditional, indicator_value;
} ExportRow;

typedef struct ExportSet {
    const char *name;
    int type, count;
    const Term *members; /* in the order of their weights */
} ExportSet;

typedef struct Export {
    const char *title; /* one plain word */
    bool maximise;
    ExportRow objective;
    LIST(ExportRow) rows;
    LIST(ExportSet) sets;
    /* The model's, then the auxiliaries. A semi-continuous one has the bounds that a file states.
     */
    LIST(Variable) columns;
} Export;

typedef struct Writer {
    const char *format; /* its name in messages */
    /* Appends the name, or the nearest that the format allows. */
    void (*spell)(Text *spelling, const char *name);
    /* Whether a row can have these two different sides without an auxiliary column. */
    bool (*holds_range)(double lower, double upper);
    void (*write)(Text *text, const Export *export);
} Writer;

extern const Writer LP_WRITER, MPS_WRITER;

/* Fails if the format cannot hold the model. What it merely loses goes in `notes`, a line each. */
Export export_model(Pool *pool, const Model *model, const Writer *writer, Text *notes);

#endif
