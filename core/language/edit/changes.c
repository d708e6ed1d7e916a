/* The difference between a model and what its text alone gives, as actions. */
#include "language/script.h"
#include "language/spelling.h"

#include <math.h>
#include <string.h>

/* Properties that a whole family often shares. */
typedef enum Property {
    SOFT_BOUNDS,
    BOUND_WEIGHT,
    MARK,
    ROW_WEIGHT,
    DROPPED,
    PROPERTY_COUNT
} Property;

typedef struct Family {
    const char *name;
    int size;
    double value; /* NAN if the members differ */
    bool written;
} Family;

static bool has_text(const Model *model)
{
    return model->script && model->script->text;
}

/* Without a text, declarations are written from the model, and leave these at their defaults. */
static double property_of(const Model *model, Property property, int index, bool stated)
{
    if (stated && !has_text(model)) {
        return property == BOUND_WEIGHT || property == ROW_WEIGHT;
    }
    if (property < MARK) {
        Variable variable = (stated ? model->script->variables : model->variables)[index];
        return property == SOFT_BOUNDS ? variable.soft_bounds - (double)variable.hard_bounds
                                       : variable.weight;
    }
    Constraint row = (stated ? model->script->constraints : model->constraints)[index];
    return property == MARK ? (double)row.mark : property == DROPPED ? row.dropped : row.weight;
}

static Action property_action(Property property, const char *name, double value)
{
    Action action = {STATEMENT_WEIGHT, name, NAN, NAN, value, NULL, NULL};
    if (property == SOFT_BOUNDS) {
        action.kind = value > 0 ? STATEMENT_SOFT_BOUNDS : STATEMENT_HARD_BOUNDS;
    } else if (property == BOUND_WEIGHT) {
        action.kind = STATEMENT_WEIGHT_BOUNDS;
    } else if (property == MARK) {
        action.kind = value == SLT_HARD ? STATEMENT_HARD : STATEMENT_SOFT;
    } else if (property == DROPPED) {
        action.kind = value != 0 ? STATEMENT_DROP : STATEMENT_RESTORE;
    }
    return action;
}

/* Where a whole family has one value, one action names the family. */
static void add_property(Pool *pool, const Model *model, Property property, ActionList *actions)
{
    bool rows = property >= MARK;
    int count = model_name_count(model, rows);
    int first = 0;
    while (first < count && property_of(model, property, first, false) ==
                                property_of(model, property, first, true)) {
        first++;
    }
    if (first == count) {
        return;
    }
    NameTable numbers = {0};
    Family *families = NEW(pool, Family, count);
    int *family_of = NEW(pool, int, count);
    for (int i = 0; i < count; i++) {
        const char *name = model_name_at(model, rows, i);
        size_t length = stem_length(name);
        double value = property_of(model, property, i, false);
        family_of[i] = names_find(&numbers, name, length);
        if (family_of[i] < 0) {
            family_of[i] = (int)numbers.count;
            families[family_of[i]] = (Family){pool_substring(pool, name, length), 0, value, false};
            names_set(pool, &numbers, families[family_of[i]].name, family_of[i]);
        }
        Family *family = &families[family_of[i]];
        family->size++;
        family->value = family->value == value && name[length] && length > 0 ? value : NAN;
    }
    for (int i = first; i < count; i++) {
        double value = property_of(model, property, i, false);
        Family *family = &families[family_of[i]];
        if (value != property_of(model, property, i, true) && !family->written) {
            family->written = family->size > 1 && !isnan(family->value);
            PUSH(pool, *actions,
                 property_action(property,
                                 family->written ? family->name : model_name_at(model, rows, i),
                                 value));
        }
    }
}

static void add_sides(Pool *pool, ActionList *actions, Action action, double lower, double upper)
{
    action.lower = action.lower == lower ? NAN : action.lower;
    action.upper = action.upper == upper ? NAN : action.upper;
    if (!isnan(action.lower) || !isnan(action.upper)) {
        PUSH(pool, *actions, action);
    }
}

static ActionList changes_of(Pool *pool, const Model *model)
{
    ActionList actions = {0};
    /* Declaring a variable semi-continuous gives it the bound 0, which an edit may have moved. */
    for (int i = 0; !has_text(model) && i < model->info.variable_count; i++) {
        const Variable *now = &model->variables[i];
        double threshold = now->semi_threshold;
        if (threshold != 0) {
            add_sides(pool, &actions,
                      (Action){STATEMENT_BOUND, now->name, now->lower, now->upper, .value = NAN},
                      threshold > 0 ? 0 : fmin(now->lower, 0),
                      threshold < 0 ? 0 : fmax(now->upper, 0));
        }
    }
    for (int i = 0; has_text(model) && i < model->info.variable_count; i++) {
        const Variable *now = &model->variables[i];
        const Variable *stated = &model->script->variables[i];
        add_sides(pool, &actions,
                  (Action){STATEMENT_BOUND, now->name, now->lower, now->upper, .value = NAN},
                  stated->lower, stated->upper);
        if (now->start != stated->start) {
            PUSH(pool, actions, (Action){STATEMENT_LET, now->name, .value = now->start});
        }
    }
    for (int i = 0; has_text(model) && i < model->info.constraint_count; i++) {
        const Constraint *now = &model->constraints[i];
        const Constraint *stated = &model->script->constraints[i];
        Action move = {STATEMENT_MOVE, now->name, stated_side(now, SLT_LOWER),
                       stated_side(now, SLT_UPPER), .value = NAN};
        add_sides(pool, &actions, move, stated_side(stated, SLT_LOWER),
                  stated_side(stated, SLT_UPPER));
    }
    for (Property property = 0; property < PROPERTY_COUNT; property++) {
        add_property(pool, model, property, &actions);
    }
    return actions;
}

static void write_action(Text *text, const Action *action, Outline *outline)
{
    static const char *const WORDS[] = {
        [STATEMENT_LET] = "let",
        [STATEMENT_BOUND] = "bound",
        [STATEMENT_HARD_BOUNDS] = "hard bounds",
        [STATEMENT_SOFT_BOUNDS] = "soft bounds",
        [STATEMENT_WEIGHT_BOUNDS] = "weight bounds",
        [STATEMENT_WEIGHT] = "weight",
        [STATEMENT_HARD] = "hard",
        [STATEMENT_SOFT] = "soft",
        [STATEMENT_DROP] = "drop",
        [STATEMENT_RESTORE] = "restore",
        [STATEMENT_MOVE] = "move",
    };
    StatementKind kind = action->kind;
    slt_statement statement = {WORDS[kind], .start = text->length};
    text_add(text, WORDS[kind]);
    text_add(text, " ");
    spell_name(text, action->name);
    if (kind == STATEMENT_BOUND || kind == STATEMENT_MOVE) {
        if (action->lower == action->upper) {
            text_add(text, " = ");
            text_add_number(text, action->lower);
        } else {
            write_sides(text, action->lower, action->upper);
        }
    } else if (kind == STATEMENT_LET || kind == STATEMENT_WEIGHT ||
               kind == STATEMENT_WEIGHT_BOUNDS) {
        text_add(text, kind == STATEMENT_LET ? " := " : " ");
        text_add_number(text, action->value);
    }
    write_end(text, outline, statement);
}

void changes_write(Text *text, const Model *model, Outline *outline)
{
    Pool *scratch = pool_new(text->pool);
    ActionList actions = changes_of(scratch, model);
    text_add(text, actions.count > 0 ? CHANGES_HEADING : "");
    for (int i = 0; i < actions.count; i++) {
        write_action(text, &actions.items[i], outline);
    }
    pool_free(scratch);
}

static bool start_is_restated(const Model *old, const Model *model, const char *name)
{
    int before = slt_model_find_variable(old, name);
    int now = slt_model_find_variable(model, name);
    return now >= 0 && old->script->variables[before].start != model->variables[now].start;
}

void changes_carry(Pool *pool, const Model *old, const Syntax *edit, Model *model)
{
    ActionList actions = changes_of(pool, old);
    for (int i = 0; i < actions.count; i++) {
        Action *action = &actions.items[i];
        StatementKind kind = action->kind;
        bool sides = kind == STATEMENT_BOUND || kind == STATEMENT_MOVE;
        bool redeclared = declaring_index(kind == STATEMENT_BOUND ? &edit->values : &edit->rows,
                                          action->name) >= 0;
        if ((sides || kind == STATEMENT_DROP) && redeclared) {
            continue;
        }
        if (kind != STATEMENT_LET || !start_is_restated(old, model, action->name)) {
            action_apply(&(Adjuster){.model = model}, action);
        }
    }
}
