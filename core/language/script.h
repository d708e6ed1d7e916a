/* The .slt text that a model keeps. Later changes (starts, sides, marks, weights, dropped rows) are
 * not logged but found by comparing the model with what the text alone gives, so `drop` followed by
 * `restore` leaves no trace. */
#ifndef LANGUAGE_SCRIPT_H
#define LANGUAGE_SCRIPT_H

#include "base/watch.h"
#include "language/edit/action.h"
#include "language/provenance.h"

#include <slater/files.h>

/* The line that comes before the changes in a listing. */
#define CHANGES_HEADING "\n# Changes\n"
/* Opens the text of a model that lacks a part of its file, so that a study still says so. */
#define LEFT_OUT_HEADING "# Left out of the original file: "

typedef LIST(slt_statement) Outline;

typedef struct Script {
    const Model *root;    /* the model that was read; edits that only change it borrow from it */
    const char *text;     /* NULL if the root came from another format */
    size_t end;           /* where the changes belong: before `end;`, if there is one */
    Outline outline;      /* of the text */
    PassageList passages; /* where the text came from */
    const double *declared_sides; /* before any command; see overridden_sides.c */
    /* As the text alone gives them. */
    const Variable *variables;
    const Constraint *constraints;
    /* The names of its sets and parameters, and of its objectives; each list ends with NULL. */
    const char *const *parameters, *const *objectives;
    int warning_count; /* the root's first warnings, which come from the text */
} Script;

/* changes.c */

/* Appends them under their heading, if there are any. The outline may be NULL. */
void changes_write(Text *text, const Model *model, Outline *outline);
/* Repeats the changes of `old` in a model read from its revised text, except for starts and sides
 * that the edit states again. */
void changes_carry(Pool *pool, const Model *old, const Syntax *edit, Model *model);

/* edit.c */
/* A copy for actions to change, which shares the text and the functions. */
Model *copy_to_adjust(Pool *pool, const Model *original);

/* overridden_sides.c */
const double *copy_sides(Pool *pool, const Model *model);
bool has_overridden_side(const Model *model);
/* Warns of sides whose declaration has changed since `old`, but which a command overrides. */
void warn_of_overridden_sides(const Model *old, Model *model);

/* revise.c */
/* The old text with the edit's declarations, data and parameters in their places. Its other
 * statements come last, and `adjustments` receives their length. `objective` names the one in use,
 * or is NULL. */
Document *revise_document(Pool *pool, const Syntax *old, const char *objective, const Syntax *edit,
                          size_t *adjustments);
/* Takes a statement out, and its line too if nothing else is on it. */
Splice removal_of(const Document *document, const Statement *statement);

/* read.c */
typedef struct Revision {
    const Model *old; /* NULL for the overrides of a file that is being read */
    const Syntax *edit;
    size_t adjustments;
} Revision;
/* The revision may be NULL. */
Model *read_document(Pool *pool, const char *name, const Document *document,
                     const Revision *revision, Watch *watch);

/* write.c */
/* The model's declarations, without the changes. The outline may be NULL. */
void write_declarations(Text *text, const Model *model, Outline *outline, Watch *watch);
/* Ends a statement that began at its `start`, and adds it to the outline. */
void write_end(Text *text, Outline *outline, slt_statement statement);
/* The statements of a text that start before `end`, with the functions that they gave. */
Outline outline_of(Pool *pool, const Syntax *syntax, const char *end, const Model *model);
void write_variable(Text *text, const Variable *variable, Outline *outline);
/* The declaration of a constraint, with this body. */
void write_row_as(Text *text, const Model *model, int index, const Function *body);
void write_sides(Text *text, double lower, double upper);

#endif
