/* The least repair of some of the rows is a lower bound for the whole model. If the whole has an
 * integer point after it, it is least. Otherwise the rows of that refutation join, and the search
 * goes on. So the elastic programs stay as small as the faults, and separate faults are solved
 * apart. The fewest changes are found in the same way, as an implicit hitting set of conflicts
 * (Davies and Bacchus, 2011). The norms linf and count leave ties, which the norm l1 then breaks.
 */
#include "diagnose/integer/moves.h"

#include "base/text/number.h"
#include "diagnose/integer/filter.h"
#include "method/integer_search.h"
#include "model/elastic.h"
#include "model/integer.h"
#include "solver/glpk/integer.h"

#include <string.h>

/* The work for one elastic program or one test of the whole, and for a search with many of those.
 */
static const double SOLVE_WORK = USUAL_WORK / 2, SEARCH_WORK = USUAL_WORK;
/* A move may be rounded outwards by this share, and inwards by this share of the tolerance. */
static const double OUTWARD_ROUNDING = 2e-7, INWARD_ROUNDING = 0.05;
enum { HITTING_SET_NODES = 2000 };

typedef struct MoveSearch {
    Pool *pool;
    const Job *job;
    ElasticProblem problem;
    double *rooms;
    int slot_count;
    Program structure; /* the model's rows, for their terms */
    bool *included;    /* for each row */
    bool *changed;     /* included since the last solve */
    double *x;
    bool least;
} MoveSearch;

Model *model_with_changes(Pool *pool, const Model *model, const slt_change *changes, int count)
{
    Model *changed = model_derive(pool, model);
    for (int k = 0; k < count; k++) {
        set_integer_limit(changed, changes[k].member, changes[k].to);
    }
    return changed;
}

static Member member_in_slot(const Model *model, int slot)
{
    int column = slot / 2 - model->info.constraint_count;
    return (Member){column < 0 ? SLT_CONSTRAINT : SLT_BOUND, slot % 2 ? SLT_UPPER : SLT_LOWER,
                    column < 0 ? slot / 2 : column, NAN};
}

static IntList included_rows(const MoveSearch *search, Pool *pool)
{
    IntList rows = {0};
    for (int i = 0; i < search->structure.rows.count; i++) {
        if (search->included[i]) {
            PUSH(pool, rows, i);
        }
    }
    return rows;
}

/* What x asks of the sides of these rows and of their variables' bounds, in short decimals. */
static ChangeList changes_at(const MoveSearch *search, Pool *pool, IntList rows, const double *x)
{
    const Model *model = search->problem.model;
    double inwards = INWARD_ROUNDING * search->job->settings.feasibility_tolerance;
    MemberList sides = members_of_rows(pool, model, rows);
    const double *values = side_values(pool, model, sides, x);
    ChangeList changes = {0};
    for (int s = 0; s < sides.count; s++) {
        Member side = sides.items[s];
        const Constraint *row =
            side.kind == SLT_CONSTRAINT ? &model->constraints[side.index] : NULL;
        double from = integer_limit(model, side);
        double sign = side_sign(side.side);
        double move = sign * (values[s] - from);
        double slack = inwards * fmin(1, fabs(values[s]) + fabs(from));
        if (search->rooms[member_slot(model, side)] > 0 && move > 10 * slack &&
            (!row || row->logic != SLT_INDICATOR || indicator_is_on(row, x[row->indicator]))) {
            double to = shortest_between(values[s] - sign * slack,
                                         values[s] + sign * OUTWARD_ROUNDING * move)
                            .value;
            PUSH(pool, changes, (slt_change){side, from, to});
        }
    }
    return changes;
}

static IntegerResult test(const MoveSearch *search, Pool *pool, const Model *model)
{
    double limit = work_cap_by_default(search->job, SOLVE_WORK);
    IntegerResult result =
        integer_search(pool, model, (IntegerGoal){.hint = search->x}, search->job);
    watch_lift_limit(search->job->watch, limit);
    return result;
}

static void include(MoveSearch *search, IntList rows)
{
    for (int k = 0; k < rows.count; k++) {
        search->included[rows.items[k]] = search->changed[rows.items[k]] = true;
    }
}

static int root_of(int *parents, int node)
{
    while (parents[node] != node) {
        node = parents[node] = parents[parents[node]];
    }
    return node;
}

/* The included rows in groups that share no variable; a group is listed under one of its rows. */
static IntList *separate_groups(const MoveSearch *search, Pool *pool)
{
    const Model *model = search->problem.model;
    int count = model->info.constraint_count;
    int *parents = NEW(pool, int, count);
    int *holders = NEW(pool, int, model->info.variable_count); /* a row's index plus 1 */
    IntList rows = included_rows(search, pool);
    bool linear = model_constraints_linear(model);
    for (int r = 0; r < rows.count; r++) {
        int i = rows.items[r];
        const Function *body = &model->bodies[i];
        parents[i] = linear ? i : rows.items[0];
        for (int k = -(model->constraints[i].logic == SLT_INDICATOR);
             linear && k < body->term_count; k++) {
            int *holder =
                &holders[k < 0 ? model->constraints[i].indicator : body->terms[k].variable];
            if (*holder > 0) {
                parents[root_of(parents, *holder - 1)] = root_of(parents, i);
            }
            *holder = i + 1;
        }
    }
    IntList *groups = NEW(pool, IntList, count);
    for (int r = 0; r < rows.count; r++) {
        IntList *group = &groups[root_of(parents, rows.items[r])];
        PUSH(pool, *group, rows.items[r]);
    }
    return groups;
}

static Outcome solve_group(MoveSearch *search, Pool *pool, IntList rows)
{
    bool has_point;
    double limit = work_cap_by_default(search->job, SOLVE_WORK);
    Outcome outcome = solve_integer_elastic(&search->problem, pool,
                                            members_of_rows(pool, search->problem.model, rows),
                                            search->job, search->x, &has_point);
    watch_lift_limit(search->job->watch, limit);
    search->least = search->least && outcome == OUTCOME_OPTIMAL;
    return has_point ? OUTCOME_OPTIMAL : outcome;
}

/* Brings x up to date. OUTCOME_OPTIMAL if every group has a point. */
static Outcome solve_changed_groups(MoveSearch *search, Pool *pool)
{
    IntList *groups = separate_groups(search, pool);
    Outcome outcome = OUTCOME_OPTIMAL;
    bool any = false;
    for (int i = 0; i < search->structure.rows.count && outcome == OUTCOME_OPTIMAL; i++) {
        bool changed = false;
        for (int k = 0; k < groups[i].count; k++) {
            changed = changed || search->changed[groups[i].items[k]];
            search->changed[groups[i].items[k]] = false;
        }
        outcome = changed ? solve_group(search, pool, groups[i]) : outcome;
        any = any || groups[i].count > 0;
    }
    return any ? outcome : solve_group(search, pool, (IntList){0});
}

/* Where the core meets rows that were mended before, their neighbours will be next, so it takes as
 * many of those as the mended group has. False if nothing is new. */
static bool include_core(MoveSearch *search, Pool *pool, IntList core)
{
    int before = included_rows(search, pool).count;
    bool met = false;
    for (int k = 0; k < core.count; k++) {
        met = met || search->included[core.items[k]];
    }
    include(search, core);
    IntList *groups = met ? separate_groups(search, pool) : NULL;
    for (int i = 0; met && i < search->structure.rows.count; i++) {
        bool changed = false;
        for (int k = 0; k < groups[i].count; k++) {
            changed = changed || search->changed[groups[i].items[k]];
        }
        if (changed) {
            include(search,
                    nearest_rows(pool, &search->structure, groups[i], 3 * groups[i].count / 2));
        }
    }
    return included_rows(search, pool).count > before;
}

/* False if all were included already. */
static bool include_all(MoveSearch *search)
{
    bool more = false;
    for (int i = 0; i < search->structure.rows.count; i++) {
        search->changed[i] = !search->included[i];
        more = more || search->changed[i];
        search->included[i] = true;
    }
    return more;
}

static IntegerRepair generate_constraints(MoveSearch *search, slt_norm norm)
{
    const Model *model = search->problem.model;
    Watch *watch = search->job->watch;
    double end =
        isfinite(search->job->settings.time_limit) ? INFINITY : work_done(watch) + SEARCH_WORK;
    search->problem.norm = norm;
    memcpy(search->changed, search->included, (size_t)search->structure.rows.count);
    IntegerRepair repair = {0};
    for (bool more = true; more && !watch_stopped(watch, "repairing");) {
        Pool *scratch = pool_new(search->pool);
        Outcome outcome = solve_changed_groups(search, scratch);
        repair.impossible = outcome == OUTCOME_INFEASIBLE;
        more = outcome == OUTCOME_OPTIMAL;
        if (more) {
            ChangeList changes =
                changes_at(search, scratch, included_rows(search, scratch), search->x);
            Model *changed = model_with_changes(scratch, model, changes.items, changes.count);
            IntegerResult result =
                is_integer_point(scratch, changed, search->x, &search->job->settings)
                    ? (IntegerResult){.x = search->x}
                    : test(search, scratch, changed);
            if (result.x) {
                changes.items = COPY(search->pool, slt_change, changes.items, changes.count);
                repair = (IntegerRepair){
                    COPY(search->pool, double, result.x, model->info.variable_count), changes,
                    search->least, false};
            }
            bool local = result.outcome == OUTCOME_INFEASIBLE && work_done(watch) < end;
            more = !result.x &&
                   ((local && include_core(search, scratch, result.core)) || include_all(search));
        }
        pool_free(scratch);
    }
    return repair;
}

static double weight_of(const MoveSearch *search, int slot)
{
    return side_weight(search->problem.model, member_in_slot(search->problem.model, slot));
}

/* The lightest soft sides that meet every known conflict, marked by slot; NULL if it is unknown. */
static bool *lightest_hitting_set(const MoveSearch *search, Pool *pool, double *weight)
{
    const ElasticProblem *problem = &search->problem;
    Program program = {.pool = pool};
    int *columns = NEW(pool, int, search->slot_count); /* plus 1 */
    for (int c = 0; c < problem->conflicts.count; c++) {
        TermList terms = {0};
        for (int m = 0; m < problem->conflicts.items[c].count; m++) {
            int slot = member_slot(problem->model, problem->conflicts.items[c].items[m]);
            if (search->rooms[slot] > 0) {
                columns[slot] =
                    columns[slot] ? columns[slot]
                                  : 1 + program_add_column(&program, 0, 1, weight_of(search, slot));
                PUSH(pool, terms, (Term){columns[slot] - 1, 1});
            }
        }
        program_add_row(&program, 1, INFINITY, terms.items, terms.count);
    }
    Solution solution = integer_solve(pool, &program, HITTING_SET_NODES, search->job->watch);
    work_add(search->job->watch, 100 * program_size(&program) * (double)(solution.iterations + 1));
    bool *chosen = solution.outcome == OUTCOME_OPTIMAL ? NEW(pool, bool, search->slot_count) : NULL;
    for (int slot = 0; chosen && slot < search->slot_count; slot++) {
        chosen[slot] = columns[slot] && solution.x[columns[slot] - 1] > 0.5;
    }
    *weight = solution.objective;
    return chosen;
}

/* Leaves out the chosen sides, and those of each conflict that is still there, until a point is
 * found. Returns the weight of all that it chose, or INFINITY. */
static double complete_hitting_set(MoveSearch *search, Pool *pool, bool *chosen)
{
    const Model *model = search->problem.model;
    Model *rest = model_derive(pool, model);
    while (!work_is_over(search->job->watch)) {
        double weight = 0;
        for (int slot = 0; slot < search->slot_count; slot++) {
            if (chosen[slot]) {
                set_integer_limit(rest, member_in_slot(model, slot),
                                  slot % 2 ? INFINITY : -INFINITY);
                weight += weight_of(search, slot);
            }
        }
        IntegerResult result = test(search, pool, rest);
        if (result.outcome != OUTCOME_INFEASIBLE) {
            return result.x ? weight : INFINITY;
        }
        const slt_conflict *found = &integer_iis(pool, rest, result.core, search->job)->shown;
        MemberList conflict = {COPY(search->pool, Member, found->members, found->member_count),
                               found->member_count, 0};
        PUSH(search->pool, search->problem.conflicts, conflict);
        /* Of its soft sides, take one that is in the most known conflicts for its weight. */
        int *counts = NEW(pool, int, search->slot_count);
        for (int c = 0; c < search->problem.conflicts.count; c++) {
            for (int m = 0; m < search->problem.conflicts.items[c].count; m++) {
                counts[member_slot(model, search->problem.conflicts.items[c].items[m])]++;
            }
        }
        int best = -1;
        for (int m = 0; m < conflict.count; m++) {
            int slot = member_slot(model, conflict.items[m]);
            if (search->rooms[slot] > 0 &&
                (best < 0 ||
                 counts[slot] / weight_of(search, slot) > counts[best] / weight_of(search, best))) {
                best = slot;
            }
        }
        pool_release(counts);
        if (best < 0) {
            break;
        }
        chosen[best] = true;
    }
    return INFINITY;
}

/* Makes all sides hard but the fewest that will do, which are at most those of `known`. */
static void keep_fewest_soft(MoveSearch *search, ChangeList known)
{
    bool *best = NEW(search->pool, bool, search->slot_count);
    double upper = 0;
    for (int k = 0; k < known.count; k++) {
        int slot = member_slot(search->problem.model, known.items[k].member);
        best[slot] = true;
        upper += weight_of(search, slot);
    }
    double lower = 0;
    double limit = work_cap_by_default(search->job, SEARCH_WORK);
    for (bool more = true; more;) {
        Pool *scratch = pool_new(search->pool);
        bool *chosen = lightest_hitting_set(search, scratch, &lower);
        search->least = chosen && lower >= upper * (1 - search->job->settings.tolerance);
        double weight =
            chosen && !search->least ? complete_hitting_set(search, scratch, chosen) : INFINITY;
        if (weight < upper) {
            upper = weight;
            memcpy(best, chosen, (size_t)search->slot_count);
        }
        more = isfinite(weight);
        pool_free(scratch);
    }
    watch_lift_limit(search->job->watch, limit);
    for (int slot = 0; slot < search->slot_count; slot++) {
        search->rooms[slot] = best[slot] ? INFINITY : 0;
    }
}

static void cap_rooms(MoveSearch *search, ChangeList changes)
{
    double largest = 0;
    for (int k = 0; k < changes.count; k++) {
        slt_change change = changes.items[k];
        largest = fmax(largest, side_weight(search->problem.model, change.member) *
                                    fabs(change.to - change.from));
    }
    for (int slot = 0; slot < search->slot_count; slot++) {
        search->rooms[slot] = search->rooms[slot] > 0 ? largest / weight_of(search, slot) : 0;
    }
}

static bool may_move(const Model *model, Member member, bool softened)
{
    bool fixed = member.kind == SLT_BOUND ? variable_is_binary(&model->variables[member.index])
                                          : constraint_is_sos(&model->constraints[member.index]);
    return !fixed && isfinite(integer_limit(model, member)) &&
           member_is_soft(model, member, softened);
}

IntegerRepair least_integer_repair(Pool *pool, const Model *model, bool softened,
                                   ConflictList conflicts, const double *hint, const Job *job)
{
    int rows = model->info.constraint_count;
    int columns = model->info.variable_count;
    MoveSearch search = {pool,
                         job,
                         {.model = model},
                         NEW(pool, double, 2 * (rows + columns)),
                         2 * (rows + columns),
                         program_of_model(pool, model),
                         NEW(pool, bool, rows),
                         NEW(pool, bool, rows),
                         hint ? COPY(pool, double, hint, columns) : NEW(pool, double, columns),
                         true};
    search.problem.rooms = search.rooms;
    for (int slot = 0; slot < search.slot_count; slot++) {
        search.rooms[slot] = may_move(model, member_in_slot(model, slot), softened) ? INFINITY : 0;
    }
    for (int c = 0; c < conflicts.count; c++) {
        PUSH(pool, search.problem.conflicts, conflicts.items[c]);
        for (int m = 0; m < conflicts.items[c].count; m++) {
            Member member = conflicts.items[c].items[m];
            include(&search, (IntList){&member.index, member.kind == SLT_CONSTRAINT, 0});
        }
    }
    slt_norm norm = job->settings.norm;
    IntegerRepair repair =
        generate_constraints(&search, norm == SLT_NORM_COUNT ? SLT_NORM_L1 : norm);
    if (!repair.x || norm == SLT_NORM_L1 || norm == SLT_NORM_L2) {
        return repair;
    }
    if (norm == SLT_NORM_COUNT) {
        keep_fewest_soft(&search, repair.changes);
    } else {
        cap_rooms(&search, repair.changes);
    }
    bool least = search.least;
    IntegerRepair tidied = generate_constraints(&search, SLT_NORM_L1);
    tidied.least = least;
    repair.least = least && norm == SLT_NORM_LINF;
    return tidied.x ? tidied : repair;
}
