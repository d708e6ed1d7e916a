#include "language/edit/action.h"

#include "base/text/match.h"
#include "language/spelling.h"

#include <math.h>
#include <string.h>

/* The variables or the constraints that a name stands for: itself, else a family, else a glob. */
typedef struct Search {
    const Model *model;
    bool rows;
    const char *name;
    enum { EXACT, FAMILY, GLOB } way;
    int index; /* the match in hand, or -1 */
} Search;

static int name_count(const Model *model, bool rows)
{
    return rows ? model->info.constraint_count : model->info.variable_count;
}

static const char *name_at(const Model *model, bool rows, int index)
{
    return rows ? model->constraints[index].name : model->variables[index].name;
}

static void search_on(Search *search)
{
    int count = search->way == EXACT ? 0 : name_count(search->model, search->rows);
    while (++search->index < count) {
        const char *name = name_at(search->model, search->rows, search->index);
        if (search->way == FAMILY ? in_family(name, search->name)
                                  : glob_matches(search->name, name)) {
            return;
        }
    }
    search->index = -1;
}

static Search search_for(const Model *model, bool rows, const char *name)
{
    const NameTable *table = rows ? &model->constraint_names : &model->variable_names;
    Search search = {model, rows, name, EXACT, names_find(table, name, strlen(name))};
    if (search.index < 0 && !name[stem_length(name)]) {
        search.way = FAMILY;
        search_on(&search);
    }
    if (search.index < 0 && strpbrk(name, "*?")) {
        search.way = GLOB;
        search_on(&search);
    }
    return search;
}

static Search search_targets(const Model *model, const Action *action)
{
    bool rows = action->kind >= STATEMENT_WEIGHT;
    Search search = search_for(model, rows, action->name);
    if (search.index < 0 && action->kind == STATEMENT_WEIGHT) {
        search = search_for(model, false, action->name);
    }
    /* In c[T], T may be a member's name as well as a parameter's. */
    const Statement *statement = action->statement;
    if (search.index < 0 && statement && statement->name && !statement->indexing &&
        !statement->nested && statement->kind != STATEMENT_DATA) {
        search = search_for(model, rows, statement->name);
    }
    return search;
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
    row->lower = row->dropped ? -INFINITY : lower;
    row->upper = row->dropped ? INFINITY : upper;
    row->dropped_lower = row->dropped ? lower : 0;
    row->dropped_upper = row->dropped ? upper : 0;
}

bool action_apply(const Adjuster *adjuster, const Action *action)
{
    Model *model = adjuster->model;
    Search search = search_targets(model, action);
    bool applied = search.way == GLOB && search.index >= 0;
    for (; search.index >= 0; search_on(&search)) {
        if (!search.rows) {
            adjust_variable(adjuster, action, search.index);
        } else if (action->kind != STATEMENT_HARD || model->constraints[search.index].linear) {
            adjust_constraint(action, &model->constraints[search.index]);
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
    for (int i = 0; i < name_count(model, rows); i++) {
        const char *name = name_at(model, rows, i);
        if (whole || !name[stem_length(name)]) {
            suggestion_consider(suggestion, name);
        } else if (!in_family(name, family)) {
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
    for (int i = 0; takes_glob && !suggestion.best && i < name_count(adjuster->model, rows); i++) {
        if (strstr(name_at(adjuster->model, rows, i), word)) {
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
    if (search_targets(model, action).index >= 0) {
        reject_at(document, action->at, "'%s' is not linear, so it cannot be hard", action->name);
    }
    if (search_for(model, !rows, action->name).index >= 0) {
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
