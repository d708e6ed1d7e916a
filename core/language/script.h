/* The text behind a model. A model is its text plus changes (starts, sides, marks, weights, dropped
 * rows), and the changes are never stored: they are the difference between the model and what the
 * text alone gives. So they cannot pile up, and `drop` then `restore` leaves nothing. */
#ifndef LANGUAGE_SCRIPT_H
#define LANGUAGE_SCRIPT_H

#include "language/edit/action.h"

#include <slater/files.h>

/* The line that comes before the changes in a listing. */
#define CHANGES_HEADING "\n# Changes\n"

typedef LIST(slt_statement) Outline;

typedef struct Script {
    const Model *root; /* the model that was read; edits that only change it borrow from it */
    const char *text;  /* NULL if the root came from another format */
    size_t end;        /* where the changes belong: before `end;`, if there is one */
    Outline outline;   /* of the text */
    const double *declared_sides; /* before any command; see pinned.c */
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
/* Makes the changes of `old` in a model that was read from a revised text, except for
 * a start that the revision gives anew, and the sides of what `edit` declares. */
void changes_carry(Pool *pool, const Model *old, const Syntax *edit, Model *model);

/* pinned.c */
const double *copy_sides(Pool *pool, const Model *model);
bool has_pinned_side(const Model *model);
/* Warns, in a model just read, of sides whose declared value has changed since `old` to no effect.
 */
void warn_of_pinned_sides(const Model *old, Model *model);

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
void write_declarations(Text *text, const Model *model, Outline *outline);
/* Ends a statement that began at its `start`, and adds it to the outline. */
void write_end(Text *text, Outline *outline, slt_statement statement);
/* The statements of a text that start before `end`, with the functions that they gave. */
Outline outline_of(Pool *pool, const Syntax *syntax, const char *end, const Model *model);
void write_sides(Text *text, double lower, double upper);

#endif
