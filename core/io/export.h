/* A model reduced to what LP and MPS files hold, and the writers of those. */
#ifndef IO_EXPORT_H
#define IO_EXPORT_H

#include "base/text/text.h"
#include "model/expression/structure.h"

typedef struct ExportRow {
    const char *name;
    double lower, upper;
    Quadratic body; /* its constant is 0 */
} ExportRow;

typedef struct Export {
    const char *title; /* one plain word */
    bool maximise;
    ExportRow objective;
    LIST(ExportRow) rows;
    LIST(Variable) columns; /* the model's, then the auxiliaries */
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
