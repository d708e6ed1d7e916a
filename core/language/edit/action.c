/* Applies one command to the variables or constraints that it names. */
#include "language/edit/action.h"

#include "base/text/match.h"
#include "model/integer.h"

#include <math.h>
#include <string.h>

static Selection targets_by(MatchRule last, const Model *model, const Action *action)
{
    bool rows = action->kind >= STATEMENT_WEIGHT;
    Selection targets = selection_start(model, rows, action->name, last);
    if (targets.index < 0 && action->kind == STATEMENT_WEIGHT) {
        targets = selection_start(model, false, action->name, last);
    }
    /* In c[T], T may be a member's name as well as a parameter's. */
    const Statement *statement = action->statement;
    if (targets.index < 0 && statement && statement->name && !statement->indexing &&
        !statement->nested && statement->kind != STATEMENT_DATA) {
        targets = selection_start(model, rows, statement->name, last);
    }
    return targets;
}

/* Only a command can mean a numbered family: a change to R that is carried over from an earlier
 * version must not pass to R1 once R is deleted. */
static Selection targets_of(const Model *model, const Action *action)
{
    Selection targets = targets_by(MATCH_GLOB, model, action);
    bool command = action->statement && action->statement->kind != STATEMENT_DATA;
    return targets.index < 0 && command ? targets_by(MATCH_NUMBERED, model, action) : targets;
}

static void set_sides(const Action *action, double *lower, double *upper)
{
    *lower = isnan(action->lower) ? *lower : action->lower;
    *upper = isnan(action->upper) ? *upper : action->upper;
}

static void adjust_variable(const Adjuster *adjuster, const Action *action, int index)
{
    Variable *variable = &adjuster->model->variables[index];
    switch (action->kind) {
    case STATEMENT_LET:
        variable->start = action->value;
        break;
    case STATEMENT_FIX:
        variable->start = isnan(action->value) ? variable->start : action->value;
        variable->lower = variable->upper = variable->start;
        break;
    case STATEMENT_UNFIX:
        variable->lower = adjuster->declared[index].lower;
        variable->upper = adjuster->declared[index].upper;
        break;
    case STATEMENT_BOUND:
        set_sides(action, &variable->lower, &variable->upper);
        break;
    case STATEMENT_HARD_BOUNDS:
    case STATEMENT_SOFT_BOUNDS:
        variable->soft_bounds = action->kind == STATEMENT_SOFT_BOUNDS;
        variable->hard_bounds = action->kind == STATEMENT_HARD_BOUNDS;
        break;
    default:
        variable->weight = action->value;
    }
}

double stated_side(const Constraint *constraint, slt_side side)
{
    if (constraint->dropped) {
        return side == SLT_LOWER ? constraint->dropped_lower : constraint->dropped_upper;
    }
    if (constraint->logic != SLT_ALWAYS) {
        return side == SLT_LOWER ? constraint->logic_lower : constraint->logic_upper;
    }
    return side == SLT_LOWER ? constraint->lower : constraint->upper;
}

static void adjust_constraint(const Action *action, Constraint *row)
{
    double lower = stated_side(row, SLT_LOWER);
    double upper = stated_side(row, SLT_UPPER);
    if (action->kind == STATEMENT_MOVE) {
        set_sides(action, &lower, &upper);
    } else if (action->kind == STATEMENT_WEIGHT) {
        row->weight = action->value;
    } else if (action->kind == STATEMENT_SOFT || action->kind == STATEMENT_HARD) {
        row->mark = action->kind == STATEMENT_SOFT ? SLT_SOFT : SLT_HARD;
    } else {
        row->dropped = action->kind == STATEMENT_DROP;
    }
    bool plain = row->logic == SLT_ALWAYS;
    *(plain ? &row->lower : &row->logic_lower) = row->dropped ? -INFINITY : lower;
    *(plain ? &row->upper : &row->logic_upper) = row->dropped ? INFINITY : upper;
    row->dropped_lower = row->dropped ? lower : 0;
    row->dropped_upper = row->dropped ? upper : 0;
}

static bool suits(const Action *action, const Constraint *row)
{
    return action->kind == STATEMENT_MOVE ? !constraint_is_sos(row)
                                          : action->kind != STATEMENT_HARD || row->linear;
}

bool action_apply(const Adjuster *adjuster, const Action *action)
{
    Model *model = adjuster->model;
    Selection targets = targets_of(model, action);
    bool applied = targets.rule == MATCH_GLOB && targets.index >= 0;
    for (; targets.index >= 0; selection_next(&targets)) {
        if (!targets.rows) {
            adjust_variable(adjuster, action, targets.index);
        } else if (suits(action, &model->constraints[targets.index])) {
            adjust_constraint(action, &model->constraints[targets.index]);
        } else {
            continue;
        }
        applied = true;
    }
    return applied;
}

static void consider_names(Pool *pool, Suggestion *suggestion, const Model *model, bool rows)
{
    bool whole = suggestion->word[stem_length(suggestion->word)] != '\0';
    const char *family = "";
    for (int i = 0; i < model_name_count(model, rows); i++) {
        const char *name = model_name_at(model, rows, i);
        if (whole || !name[stem_length(name)]) {
            suggestion_consider(suggestion, name);
        } else if (!name_matches(MATCH_FAMILY, family, name)) {
            family = pool_substring(pool, name, stem_length(name));
            suggestion_consider(suggestion, family);
        }
    }
}

static const char *nearest_name(const Adjuster *adjuster, Pool *pool, const Action *action)
{
    /* A glob is compared without its last wild characters. */
    char *word = pool_string(pool, action->name);
    for (size_t end = strlen(word); end > 1 && word[end - 1] == '*'; end--) {
        word[end - 1] = '\0';
    }
    Suggestion suggestion = {.word = word};
    consider_names(pool, &suggestion, adjuster->model, action->kind >= STATEMENT_WEIGHT);
    if (action->kind == STATEMENT_WEIGHT) {
        consider_names(pool, &suggestion, adjuster->model, false);
    }
    if (action->kind == STATEMENT_LET && adjuster->parameters) {
        word[stem_length(word)] = '\0';
        for (const char *const *name = adjuster->parameters; *name; name++) {
            suggestion_consider(&suggestion, *name);
        }
    }
    bool rows = action->kind >= STATEMENT_WEIGHT;
    bool takes_glob = action->kind != STATEMENT_LET && strlen(word) > 1;
    for (int i = 0; takes_glob && !suggestion.best && i < model_name_count(adjuster->model, rows);
         i++) {
        if (strstr(model_name_at(adjuster->model, rows, i), word)) {
            return pool_format(pool, "*%s*", word); /* Pyomo writes balance as c_e_balance(1)_ */
        }
    }
    return suggestion.best;
}

static const char *advice_for_other_kind(StatementKind kind)
{
    switch (kind) {
    case STATEMENT_HARD:
        return "a variable; for its bounds, write 'hard bounds'";
    case STATEMENT_SOFT:
        return "a variable; for its bounds, write 'soft bounds'";
    case STATEMENT_BOUND:
        return "a constraint; to change its sides, write 'move'";
    default:
        return kind >= STATEMENT_WEIGHT ? "a variable, not a constraint; 'bound' changes its bounds"
                                        : "a constraint, not a variable";
    }
}

void action_reject(const Adjuster *adjuster, const Document *document, Pool *pool,
                   const Action *action)
{
    const Model *model = adjuster->model;
    bool rows = action->kind >= STATEMENT_WEIGHT;
    if (targets_of(model, action).index >= 0) {
        reject_at(document, action->at, "'%s' is %s", action->name,
                  action->kind == STATEMENT_MOVE ? "an SOS set, which has no sides to move"
                                                 : "not linear, so it cannot be hard");
    }
    if (selection_start(model, !rows, action->name, MATCH_NUMBERED).index >= 0) {
        reject_at(document, action->at, "'%s' is %s", action->name,
                  advice_for_other_kind(action->kind));
    }
    if (model->info.objective_name && strcmp(action->name, model->info.objective_name) == 0) {
        reject_at(document, action->at, "'%s' is the objective", action->name);
    }
    const char *nearest = nearest_name(adjuster, pool, action);
    if (action->kind == STATEMENT_LET && !adjuster->parameters) {
        reject_at(document, action->at,
                  "no variable matches '%s', and this model's parameters became plain numbers when "
                  "it was read "
                  "(for a .mod file, --set changes one, and --format slt keeps them all)%s",
                  action->name, did_you_mean(pool, nearest));
    }
    reject_at(document, action->at, "no %s matches '%s'%s",
              action->kind == STATEMENT_LET ? "variable or parameter"
              : rows                        ? "constraint"
                                            : "variable",
              action->name, did_you_mean(pool, nearest));
}
