#include "lesson/facts.h"

#include "support/numeral.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct Fact {
    const char *name;
    double value;
} Fact;
typedef ARRAY(Fact) FactList;

static void add_facts(FactList *list, const Fact *facts, int count)
{
    for (int i = 0; i < count; i++) {
        APPEND(*list, facts[i]);
    }
}

static const slt_point *point_at(const Study *study, int index)
{
    static const slt_point NONE = {.objective = NAN, .phi = NAN};
    const slt_point *point = slt_run_point(study_now(study)->run, index);
    return point ? point : &NONE;
}

static void add_step_facts(FactList *list, const Study *study)
{
    const slt_step *step = study_step(study);
    const slt_point *point = point_at(study, step->point);
    const slt_point *centre = point_at(study, step->next_centre);
    const Fact facts[] = {
        {"k", step->k},
        {"rule", step->next_rule},
        {"N", step->next_penalty},
        {"eps", step->next_margin},
        {"N_used", step->penalty},
        {"eps_used", step->margin},
        {"xi1", step->xi1},
        {"xi2", step->xi2},
        {"xi2_low", step->xi2_low},
        {"f", point->objective},
        {"phi", point->phi},
        {"centre_f", centre->objective},
        {"centre_phi", centre->phi},
        {"centre_moved", step->next_centre != step->centre},
        {"points", step->point_count},
        {"objective_low", step->objective_low},
        {"objective_high", step->objective_high},
        {"violation_low", step->violation_low},
        {"violation_high", step->violation_high},
        {"assumption_fails", step->failed_assumption != SLT_ASSUMPTIONS_HOLD},
        {"optimal", step->status == SLT_OPTIMAL},
        {"infeasible", step->status == SLT_INFEASIBLE},
        {"unbounded", step->status == SLT_UNBOUNDED},
        {"strictly_feasible", step->slater == SLT_SLATER_HOLDS},
    };
    add_facts(list, facts, COUNT_OF(facts));
}

static const slt_conflict *first_conflict(const Study *study)
{
    return study->diagnosis && study->diagnosis->conflict_count > 0 ? study->diagnosis->conflicts[0]
                                                                    : NULL;
}

static const slt_repair *chosen_repair(const Study *study)
{
    return study->chosen_norm >= 0 ? study_repair(study, (slt_norm)study->chosen_norm) : NULL;
}

static void add_diagnosis_facts(FactList *list, const Study *study)
{
    const slt_answer *diagnosis = study->diagnosis;
    const slt_conflict *conflict = first_conflict(study);
    const slt_repair *repair = chosen_repair(study);
    const Fact facts[] = {
        {"objective", diagnosis ? diagnosis->objective : NAN},
        {"least_violation", diagnosis ? diagnosis->least_violation : NAN},
        {"slater_margin", diagnosis ? diagnosis->slater_margin : NAN},
        {"tight", diagnosis ? (double)diagnosis->tight_count : NAN},
        {"conflict_size", conflict ? (double)conflict->member_count : NAN},
        {"repair_total", repair ? repair->total : NAN},
        {"repair_objective", repair ? repair->objective : NAN},
        {"boundary", study->sweep.parameter ? study->sweep.boundary : NAN},
    };
    add_facts(list, facts, COUNT_OF(facts));
}

/* Each of these is false if the model has no such name. */

static bool value_at(const Study *study, int index, const char *name, double *value)
{
    int variable = slt_model_find_variable(study_now(study)->model, name);
    const double *x = point_at(study, index)->x;
    *value = variable >= 0 && x ? x[variable] : NAN;
    return variable >= 0;
}

static bool new_value(const Study *study, const char *name, double *value)
{
    return value_at(study, study_step(study)->point, name, value);
}

static bool centre_value(const Study *study, const char *name, double *value)
{
    return value_at(study, study_step(study)->next_centre, name, value);
}

static bool dual_value(const Study *study, const char *name, double *value)
{
    int row = slt_model_find_constraint(study_now(study)->model, name);
    *value = row >= 0 && study->diagnosis && study->diagnosis->duals ? study->diagnosis->duals[row]
                                                                     : NAN;
    return row >= 0;
}

/* Flags for the variables and then the constraints, to free(); NULL if the name selects none. */
static bool *select_members(const slt_model *model, const char *name)
{
    const slt_model_info *about = slt_model_about(model);
    bool *selected = ALLOCATE(bool, about->variable_count + about->constraint_count);
    if (!slt_model_select(model, name, SLT_MATCH_BEST, selected,
                          selected + about->variable_count)) {
        free(selected);
        return NULL;
    }
    return selected;
}

static bool is_selected(const slt_model *model, const bool *selected, slt_member member)
{
    return selected[member.index +
                    (member.kind == SLT_BOUND ? 0 : slt_model_about(model)->variable_count)];
}

static bool members_in_conflict(const Study *study, const char *name, double *value)
{
    const slt_model *model = study_now(study)->model;
    const slt_conflict *conflict = first_conflict(study);
    bool *selected = select_members(model, name);
    bool known = selected != NULL;
    *value = conflict ? 0 : NAN;
    for (int i = 0; known && conflict && i < conflict->member_count; i++) {
        *value += is_selected(model, selected, conflict->members[i]);
    }
    free(selected);
    return known;
}

static bool total_move(const Study *study, const char *name, double *value)
{
    const slt_model *model = study_now(study)->model;
    const slt_repair *repair = chosen_repair(study);
    bool *selected = select_members(model, name);
    bool known = selected != NULL;
    *value = repair ? 0 : NAN;
    for (int i = 0; known && repair && i < repair->change_count; i++) {
        const slt_change *change = &repair->changes[i];
        *value +=
            is_selected(model, selected, change->member) ? fabs(change->to - change->from) : 0;
    }
    free(selected);
    return known;
}

static bool step_multiplier(const Study *study, const char *name, double *value)
{
    const slt_step *step = study_step(study);
    int row = slt_model_find_constraint(study_now(study)->model, name);
    *value = 0;
    for (int i = 0; i < step->binding_count; i++) {
        slt_member member = step->bindings[i].member;
        bool own = step->bindings[i].subproblem == SLT_OF_STEP && member.kind == SLT_CONSTRAINT &&
                   member.index == row;
        *value += own ? member.multiplier : 0;
    }
    return row >= 0;
}

static const struct {
    const char *prefix;
    bool (*find)(const Study *study, const char *name, double *value);
} NAMED_FACTS[] = {
    {"new.", new_value},
    {"centre.", centre_value},
    {"dual.", dual_value},
    {"multiplier.", step_multiplier},
    {"conflict.", members_in_conflict},
    {"moved.", total_move},
};

static char *listed_value(FactList list, const char *name, double *value)
{
    ARRAY(const char *) names = {0};
    for (int i = 0; i < list.count; i++) {
        if (strcmp(list.items[i].name, name) == 0) {
            *value = list.items[i].value;
            free(names.items);
            return NULL;
        }
        APPEND(names, list.items[i].name);
    }
    const char *nearest = slt_nearest_word(name, names.items, names.count);
    free(names.items);
    return nearest ? must_format("there is no fact '%s'; did you mean '%s'?", name, nearest)
                   : must_format("there is no fact '%s'", name);
}

char *fact_value(const Facts *facts, const char *name, double *value)
{
    if (parse_number(name, value)) {
        return NULL;
    }
    for (int i = 0; facts->study && i < COUNT_OF(NAMED_FACTS); i++) {
        size_t length = strlen(NAMED_FACTS[i].prefix);
        if (strncmp(name, NAMED_FACTS[i].prefix, length) == 0) {
            return NAMED_FACTS[i].find(facts->study, name + length, value)
                       ? NULL
                       : must_format("'%s' is about nothing in the model", name);
        }
    }
    FactList list = {0};
    for (int i = facts->remembered.count - 1; i >= 0; i--) {
        APPEND(list, (Fact){facts->remembered.items[i].name, facts->remembered.items[i].value});
    }
    APPEND(list, (Fact){"asked", facts->asked});
    APPEND(list, (Fact){"right", facts->right});
    if (facts->study) {
        add_step_facts(&list, facts->study);
        add_diagnosis_facts(&list, facts->study);
    }
    char *fault = listed_value(list, name, value);
    free(list.items);
    return fault;
}

char *facts_remember(Facts *facts, const char *line)
{
    size_t length = strcspn(line, " ");
    double value = NAN;
    char *fault = line[length]
                      ? fact_value(facts, line + length + strspn(line + length, " "), &value)
                      : must_copy("to remember a fact, write '= NAME FACT'");
    if (!fault) {
        APPEND(facts->remembered, (Remembered){must(strndup(line, length)), value});
    }
    return fault;
}

void facts_free(Facts *facts)
{
    for (int i = 0; i < facts->remembered.count; i++) {
        free(facts->remembered.items[i].name);
    }
    free(facts->remembered.items);
}
