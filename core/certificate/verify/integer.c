/* A stored refutation is a tree. Its roundings and splits are checked to lose no integer point, and
 * each leaf to be a contradiction in rationals, so no solver is needed. */
#include "certificate/verify/integer.h"

#include "certificate/exact/exact.h"
#include "certificate/integer.h"
#include "method/integer_search.h"
#include "model/integer.h"

#include <string.h>

/* A conflict's members are searched again with this much work. */
static const double SEARCH_WORK = 8 * USUAL_WORK;

static const char *integer_word(const Audit *audit)
{
    return read_word(read_object(audit->answer, "integer"), "status");
}

bool claims_no_integer_point(const Audit *audit)
{
    return strcmp(integer_word(audit), "infeasible") == 0;
}

bool claims_integer_optimum(const Audit *audit)
{
    return read_truth(read_object(audit->answer, "integer"), "optimised");
}

void require_integer_point(Audit *audit, const Model *model, const double *x, const char *where)
{
    Pool *pool = pool_new(audit->pool);
    double *rounded = COPY(pool, double, x, model->info.variable_count);
    MissList misses =
        integer_point_misses(pool, model, rounded, audit->job.settings.feasibility_tolerance);
    for (int j = 0; j < model->info.variable_count; j++) {
        if (rounded[j] != x[j]) {
            reject("the integer variable '%s' is %.17g%s", model->variables[j].name, x[j], where);
        }
    }
    require_no_miss(audit, misses, pool_format(pool, ", with its integer restrictions%s,", where));
    pool_free(pool);
}

static void apply_roundings(Audit *audit, Model *part, int number, const json_t *roundings)
{
    for (size_t k = 0; k < json_array_size(roundings); k++) {
        const json_t *stated = json_array_get(roundings, k);
        Member member = read_member(audit, stated);
        double to = read_number(stated, "to");
        slt_rounding rounding = round_side(part, member, 0);
        if (!(side_sign(member.side) * (to - rounding.to) >= 0) ||
            read_number(stated, "divisor") != rounding.divisor) {
            reject("in conflict %d, %s does not round to %.12g", number,
                   member_words(audit, member), to);
        }
        set_integer_limit(part, member, to);
    }
}

static void check_leaf(Audit *audit, Pool *pool, const Model *model, int number, const json_t *leaf)
{
    const Model *whole = audit->model;
    audit->model = model_with_indicators_on(pool, model); /* the members must be this case's */
    MemberList members = read_members(audit, leaf, "members");
    double excess;
    ExactFinding finding = members.count == 0
                               ? EXACT_NOT_PROVED
                               : exact_judge(pool, audit->model, members.items, members.count,
                                             &excess, audit->job.watch);
    audit->model = whole;
    watch_check(audit->job.watch, "verifying");
    if (finding != EXACT_INFEASIBLE && finding != EXACT_IRREDUCIBLE) {
        reject("a case of conflict %d is not shown to be a contradiction", number);
    }
}

static slt_split read_split(const Audit *audit, const json_t *node)
{
    const char *variable = read_word(node, "variable");
    slt_split split = {*variable ? SLT_BOUND : SLT_CONSTRAINT, 0, read_number(node, "below"),
                       read_number(node, "above")};
    split.index = *variable ? slt_model_find_variable(audit->model, variable)
                            : read_constraint(audit, read_word(node, "set"));
    if (split.index < 0) {
        reject("the model has no variable '%s'", variable);
    }
    return split;
}

/* Returns the number of leaves. */
static int check_case(Audit *audit, Pool *parent, const Model *model, int number,
                      const json_t *node)
{
    Pool *pool = pool_new(parent);
    int leaves = 0;
    if (!read_object(node, "first")) {
        check_leaf(audit, pool, model, number, node);
        leaves = 1;
    } else {
        slt_split split = read_split(audit, node);
        if (!split_is_complete(pool, model, split)) {
            reject("the cases of conflict %d leave out values of '%s'", number,
                   member_name(model, (Member){split.kind, SLT_UPPER, split.index, NAN}));
        }
        for (int half = 0; half < 2; half++) {
            Model *narrowed = model_derive(pool, model);
            impose_case(narrowed, split, half);
            leaves += check_case(audit, pool, narrowed, number,
                                 read_object(node, half ? "second" : "first"));
        }
    }
    pool_free(pool);
    return leaves;
}

static void search_again(Audit *audit, Pool *pool, const Model *part, int number)
{
    double limit = work_cap_by_default(&audit->job, SEARCH_WORK);
    IntegerResult result = integer_search(pool, part, (IntegerGoal){0}, &audit->job);
    watch_lift_limit(audit->job.watch, limit);
    watch_check(audit->job.watch, "verifying");
    if (result.x) {
        reject("the members of conflict %d have an integer point", number);
    }
    if (result.outcome != OUTCOME_INFEASIBLE) {
        reject("conflict %d has no stored proof, and a new search did not settle it; --time-limit "
               "allows that longer",
               number);
    }
    confirm(audit,
            "the members of conflict %d have no integer point (no proof is stored, so they were "
            "searched again by the same solver)",
            number);
}

static void check_points_without(Audit *audit, Pool *pool, MemberList members, int number,
                                 const json_t *points)
{
    if (!points) {
        leave_open(audit, "that conflict %d is irreducible, for which it has no points", number);
        return;
    }
    if (json_array_size(points) != (size_t)members.count) {
        reject("conflict %d lacks a point for each member left out", number);
    }
    IntegerPart part = integer_part(pool, audit->model, members.items, members.count);
    const Model *whole = audit->model;
    double *x = NEW(pool, double, part.columns.count);
    for (int k = 0; k < members.count; k++) {
        const double *point = read_shared_point(audit, json_array_get(points, (size_t)k));
        for (int j = 0; j < part.columns.count; j++) {
            x[j] = point[part.columns.items[j]];
        }
        Member member = members.items[k];
        const char *where =
            pool_format(pool, " in conflict %d without %s", number, member_words(audit, member));
        set_integer_limit(part.model, part.members.items[k], side_sign(member.side) * INFINITY);
        audit->model = part.model;
        require_integer_point(audit, part.model, x, where);
        audit->model = whole;
        set_integer_limit(part.model, part.members.items[k], integer_limit(whole, member));
        watch_check(audit->job.watch, "verifying");
    }
    confirm(audit, "without any one member of conflict %d, the others have an integer point",
            number);
}

void check_integer_conflict(Audit *audit, Pool *pool, int number, const json_t *conflict,
                            const json_t *evidence)
{
    MemberList members = read_members(audit, conflict, "members");
    const char *proof = read_word(conflict, "proof");
    if (!claims_no_integer_point(audit)) {
        reject("conflict %d needs integers, but the integer status is not \"infeasible\"", number);
    }
    IntegerPart part = integer_part(pool, audit->model, members.items, members.count);
    if (strcmp(proof, "exact") == 0) {
        const Model *whole = audit->model;
        audit->model = part.model;
        apply_roundings(audit, part.model, number, read_array(evidence, "roundings"));
        int leaves = check_case(audit, pool, part.model, number, read_object(evidence, "cases"));
        audit->model = whole;
        confirm(audit,
                "the members of conflict %d have no integer point (%d case%s, in exact arithmetic)",
                number, leaves, leaves == 1 ? "" : "s");
    } else if (strcmp(proof, "search") == 0) {
        search_again(audit, pool, part.model, number);
    } else {
        reject("the \"proof\" of integer conflict %d must be \"exact\" or \"search\"", number);
    }
    if (read_truth(conflict, "irreducible")) {
        check_points_without(audit, pool, members, number, read_array(evidence, "points_without"));
    }
}

static void check_integer_optimum(Audit *audit)
{
    if (audit->status != SLT_LIMIT && (!audit->x || strcmp(integer_word(audit), "feasible") != 0)) {
        reject("an integer answer that is %s needs a point x", slt_status_name(audit->status));
    }
    if (!audit->x) {
        return;
    }
    require_integer_point(audit, audit->model, audit->x, "");
    double stated = read_number(audit->answer, "bound");
    double gap = model_objective_sign(audit->model) * (audit->at_x.objective - stated);
    double allowed =
        fmax(audit->gap, integer_gap(&audit->job.settings) * fabs(audit->at_x.objective));
    if (gap < -allowed || (audit->status == SLT_OPTIMAL && !(gap <= 2 * allowed))) {
        reject("the objective at x is %.3g from its bound; --gap allows a larger gap", gap);
    }
    if (audit->status == SLT_UNBOUNDED) {
        const double *ray = read_point(audit, audit->answer, "ray");
        const Model *chosen = model_with_choices(audit->pool, audit->model, audit->x);
        if (!ray || !ray_proves_unbounded(audit->pool, chosen, audit->x, ray)) {
            reject("the answer has no ray from x that improves the objective and stays feasible");
        }
        confirm(audit, "unbounded: along the ray from x the objective improves without end");
    } else if (audit->status == SLT_OPTIMAL || audit->status == SLT_LIMIT) {
        leave_open(audit,
                   "the bound on the integer optimum, which rests on a solver's branch and bound");
    } else {
        reject("an integer optimum cannot have the status \"%s\"", slt_status_name(audit->status));
    }
}

void check_integer_status(Audit *audit)
{
    const json_t *integer = read_object(audit->answer, "integer");
    bool feasible = strcmp(integer_word(audit), "feasible") == 0;
    bool refuted = claims_no_integer_point(audit);
    if (refuted != (audit->status == SLT_INFEASIBLE) && (refuted || feasible)) {
        reject("the integer status \"%s\" contradicts the status \"%s\"", integer_word(audit),
               slt_status_name(audit->status));
    }
    if (feasible) {
        const double *x = read_point(audit, integer, "x");
        if (!x) {
            reject("the integer status is \"feasible\", but there is no integer point");
        }
        require_integer_point(audit, audit->model, x, "");
        double objective = point_check(audit->pool, audit->model, x).objective;
        if (!isnan(objective)) {
            require_objective(audit, integer, x, objective);
        }
        confirm(audit,
                "the integer point satisfies every constraint, bound and integer restriction");
    }
    if (claims_integer_optimum(audit)) {
        check_integer_optimum(audit);
    } else if (!refuted && audit->status != SLT_INFEASIBLE &&
               slt_model_has_integers(audit->model)) {
        leave_open(
            audit, "%s",
            feasible ? "the integer optimum: the verdict below is the relaxation's"
                     : "whether there is an integer point: the verdict below is the relaxation's");
    }
}
