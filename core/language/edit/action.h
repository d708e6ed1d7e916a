/* Adjustments of a finished model: starts, bounds, sides, marks, weights and dropped rows. */
#ifndef LANGUAGE_EDIT_ACTION_H
#define LANGUAGE_EDIT_ACTION_H

#include "language/parse/syntax.h"
#include "model/selector.h"

typedef struct Action {
    StatementKind kind;  /* STATEMENT_LET, or one after it */
    const char *name;    /* a name, a family or a glob */
    double lower, upper; /* NAN for a side that stays */
    double value;        /* a start or a weight; NAN to fix a variable at its start */
    const Statement *statement;
    const char *at;
} Action;
typedef LIST(Action) ActionList;

typedef struct Adjuster {
    Model *model;
    const Variable *declared;      /* the bounds that `unfix` brings back */
    const char *const *parameters; /* names to suggest for a mistyped `let`; ends with NULL */
} Adjuster;

/* False, with nothing changed, if it names nothing that it can act on. */
bool action_apply(const Adjuster *adjuster, const Action *action);
/* Says why action_apply() gave false. */
_Noreturn void action_reject(const Adjuster *adjuster, const Document *document, Pool *pool,
                             const Action *action);

/* A constraint's sides, or those that `restore` would bring back. */
double stated_side(const Constraint *constraint, slt_side side);

#endif
