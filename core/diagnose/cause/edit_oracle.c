/* The tests go from the cheapest on, until one decides:
 *
 *   1. A known Farkas ray still holds: infeasible.   2. The last point fits: feasible.
 *   3. The dual simplex method, from its last basis, on the rows around the conflicts. In all but a
 *      large model those are all the rows.
 *   4. The last point, with only the variables near its violations set free: feasible.
 *   5. A solve of the whole model. */
#include "diagnose/cause/edit_oracle.h"

#include "diagnose/cause/edited_system.h"
#include "diagnose/conflict/linear/region.h"
#include "solver/check.h"
#include "solver/simplex/simplex.h"
#include "solver/solve.h"

#include <limits.h>
#include <math.h>

/* Rows and nonzeros: the most that the simplex method is given, and a neighbourhood's. */
enum { SIMPLEX_ENTRIES = 25000, LOCAL_ENTRIES = 4000 };
/* Work is counted in entries read. A solve from a basis reads each about so many times, and a
 * pivot this share of them. */
static const double MOST_WORK = 5e7, RESTART_READS = 30, PIVOT_READS = 0.5;
/* Whole solves are allowed as long as their sizes add up to this, and no more often than this. */
static const double WHOLE_ENTRIES = 4e5, CURVED_WHOLE_ENTRIES = 2e4;
enum { MOST_WHOLE_SOLVES = 3, MOST_CURVED_SOLVES = 24 };

struct EditOracle {
    const Diagnosis *diagnosis;
    Pool *pool;
    const Model *model;
    EditedSystem edited;
    bool linear, patient;
    int whole_solves; /* that are left */

    Subsystem part;   /* around the conflicts */
    Simplex *simplex; /* on that part, or NULL if it is too large */
    Pool *simplex_pool;
    bool part_is_whole;
    double part_entries;
    int *numbers[2]; /* in the part, from 1, by slt_kind */
    EditList loaded; /* the edits that the simplex has */
};

static double entries_of(const Program *program)
{
    double entries = program->rows.count;
    for (int i = 0; i < program->rows.count; i++) {
        entries += program->rows.items[i].term_count;
    }
    return entries;
}

static void start_simplex(EditOracle *oracle, MemberList members)
{
    Pool *pool = oracle->pool;
    const LinearSystem *system = oracle->edited.system;
    IntList live = live_rows(pool, system);
    Subsystem *part = &oracle->part;
    *part = live.count + system->nonzeros <= SIMPLEX_ENTRIES
                ? subsystem_of(pool, system, live)
                : region_around(pool, system, members, (RegionSize){LOCAL_ENTRIES, INT_MAX});
    oracle->part_is_whole = part->rows.count == live.count;
    oracle->part_entries = entries_of(&part->program);
    oracle->numbers[SLT_CONSTRAINT] = NEW(pool, int, system->row_count);
    oracle->numbers[SLT_BOUND] = NEW(pool, int, system->column_count);
    for (int i = 0; i < part->rows.count; i++) {
        oracle->numbers[SLT_CONSTRAINT][part->rows.items[i]] = i + 1;
    }
    for (int j = 0; j < part->columns.count; j++) {
        oracle->numbers[SLT_BOUND][part->columns.items[j]] = j + 1;
    }
    /* An edit may bring in a variable that is in no row yet. */
    for (int j = 0; oracle->part_is_whole && j < system->column_count; j++) {
        if (!oracle->numbers[SLT_BOUND][j]) {
            PUSH(pool, part->program.columns, system->columns[j]);
            PUSH(pool, part->columns, j);
            oracle->numbers[SLT_BOUND][j] = part->columns.count;
        }
    }
    if (oracle->part_entries <= SIMPLEX_ENTRIES) {
        oracle->simplex = simplex_new(oracle->simplex_pool = pool_new(pool), &part->program);
    }
}

EditOracle *edit_oracle_new(const Diagnosis *diagnosis, Pool *pool, const Model *model,
                            bool patient)
{
    const slt_answer *shown = &diagnosis->answer->shown;
    EditOracle *oracle = NEW(pool, EditOracle, 1);
    bool linear = model_constraints_linear(model);
    double size = 1.0 + model->info.constraint_count + (double)model->nonzero_count +
                  (linear ? 0 : model->info.variable_count);
    *oracle = (EditOracle){
        .diagnosis = diagnosis,
        .pool = pool,
        .model = model,
        .edited = edited_system_new(pool, model, &diagnosis->job),
        .linear = linear,
        .patient = patient,
        .whole_solves = (int)(linear ? fmin(WHOLE_ENTRIES / size, MOST_WHOLE_SOLVES)
                                     : fmin(CURVED_WHOLE_ENTRIES / size + 1, MOST_CURVED_SOLVES)),
    };
    MemberList members = {0};
    for (int c = shown->conflict_count - 1; c >= 0; c--) {
        system_learn_conflict(&oracle->edited, shown->conflicts[c]);
        for (int m = 0; m < shown->conflicts[c]->member_count; m++) {
            PUSH(pool, members, shown->conflicts[c]->members[m]);
        }
    }
    start_simplex(oracle, members);
    const double *x = shown->repair ? shown->repair->x : shown->x;
    if (x && model->info.variable_count == diagnosis->model->info.variable_count) {
        system_set_point(&oracle->edited, x);
    }
    oracle->edited.work = 0;
    return oracle;
}

bool edit_oracle_exhausted(const EditOracle *oracle)
{
    return diagnosis_stopped(oracle->diagnosis, "looking for the cause") ||
           (!oracle->patient && oracle->edited.work > MOST_WORK);
}

/* ---- The simplex method on the part around the conflicts ---- */

/* Copies a row or column from the system. A row with a variable that the part lacks is left out,
 * which only relaxes the part. True if the terms were replaced. */
static bool load(EditOracle *oracle, Edit edit)
{
    const LinearSystem *system = oracle->edited.system;
    int number = oracle->numbers[edit.kind][edit.index] - 1;
    if (number < 0) {
        return false;
    }
    if (edit.kind == SLT_BOUND) {
        Column column = oracle->part.program.columns.items[number] = system->columns[edit.index];
        simplex_set_bounds(oracle->simplex, number, column.lower, column.upper);
        return false;
    }
    Row row = system->rows[edit.index];
    Row *own = &oracle->part.program.rows.items[number];
    bool fits = true;
    for (int k = 0; k < row.term_count; k++) {
        fits = fits && oracle->numbers[SLT_BOUND][row.terms[k].variable];
    }
    bool replaces = fits && (edit.term.variable >= 0 || edit.body);
    if (replaces) {
        Term *terms = COPY(oracle->pool, Term, row.terms, row.term_count);
        for (int k = 0; k < row.term_count; k++) {
            terms[k].variable = oracle->numbers[SLT_BOUND][terms[k].variable] - 1;
        }
        *own = (Row){.term_count = row.term_count, .terms = terms};
    }
    own->lower = fits ? row.lower : -INFINITY;
    own->upper = fits ? row.upper : INFINITY;
    simplex_set_row_sides(oracle->simplex, number, own->lower, own->upper);
    return replaces;
}

static Solution solve_part(EditOracle *oracle)
{
    EditList edits = oracle->edited.edits;
    bool replaced = false;
    for (int k = 0; k < oracle->loaded.count + edits.count; k++) {
        replaced |=
            load(oracle, k < edits.count ? edits.items[k] : oracle->loaded.items[k - edits.count]);
    }
    if (replaced) {
        Pool *old_pool = oracle->simplex_pool;
        const Simplex *old = oracle->simplex;
        oracle->simplex_pool = pool_new(oracle->pool);
        oracle->simplex = simplex_new(oracle->simplex_pool, &oracle->part.program);
        simplex_take_basis(oracle->simplex, old);
        pool_free(old_pool);
    }
    pool_release(oracle->loaded.items);
    oracle->loaded = edits_joined(oracle->pool, edits, (EditList){0});
    Solution solution = simplex_solve(oracle->simplex, (SimplexOptions){.refined = true},
                                      oracle->diagnosis->job.watch);
    oracle->edited.work +=
        (RESTART_READS + PIVOT_READS * (double)solution.iterations) * oracle->part_entries;
    return solution;
}

/* The last point, or else 0, with new values for a subsystem's columns. */
static void take_point(EditOracle *oracle, const Subsystem *part, const double *values)
{
    const LinearSystem *system = oracle->edited.system;
    const double *last = oracle->edited.point;
    double *x = NEW(oracle->pool, double, system->column_count);
    for (int j = 0; j < system->column_count; j++) {
        x[j] = fmin(fmax(last ? last[j] : 0, system->columns[j].lower), system->columns[j].upper);
    }
    for (int j = 0; j < part->columns.count; j++) {
        x[part->columns.items[j]] = values[j];
    }
    system_set_point(&oracle->edited, x);
}

static bool point_fits(EditOracle *oracle, Pool *pool)
{
    return oracle->edited.point && system_violations(pool, &oracle->edited).count == 0;
}

static EditResult ask_simplex(EditOracle *oracle, Pool *pool)
{
    if (!oracle->simplex) {
        return EDITS_UNDECIDED;
    }
    Solution solution = solve_part(oracle);
    if (solution.outcome == OUTCOME_INFEASIBLE && program_crossed(&oracle->part.program)) {
        return EDITS_FAIL;
    }
    if (solution_error(pool, &oracle->part.program, &solution, oracle->edited.tolerance) > 1) {
        return EDITS_UNDECIDED;
    }
    if (solution.outcome == OUTCOME_INFEASIBLE) {
        system_learn_ray(&oracle->edited, &oracle->part, solution.row_duals);
        return EDITS_FAIL;
    }
    if (oracle->part_is_whole) {
        take_point(oracle, &oracle->part, solution.x);
    }
    return EDITS_MEND_LOCALLY;
}

/* ---- Larger solves ---- */

static void add_rows_of_column(Pool *pool, const LinearSystem *system, int column, IntList *rows)
{
    for (int k = system->by_column.starts[column]; k < system->by_column.starts[column + 1]; k++) {
        int row = system->by_column.indices[k];
        if (!system->row_marks[row]) {
            system->row_marks[row] = 1;
            PUSH(pool, *rows, row);
        }
    }
}

/* Solves for the variables around the point's violations, with the others held where they are. */
static void move_point_locally(EditOracle *oracle, Pool *pool)
{
    const LinearSystem *system = oracle->edited.system;
    MemberList seeds = system_violations(pool, &oracle->edited);
    for (int s = 0, count = seeds.count; s < count; s++) {
        int j = seeds.items[s].index;
        if (seeds.items[s].kind == SLT_BOUND && sparse_count(system->by_column, j) > 0) {
            PUSH(pool, seeds,
                 (Member){.index = system->by_column.indices[system->by_column.starts[j]]});
        }
    }
    Subsystem inner = region_around(pool, system, seeds, (RegionSize){LOCAL_ENTRIES, INT_MAX});
    IntList rows = inner.rows;
    for (int i = 0; i < rows.count; i++) {
        system->row_marks[rows.items[i]] = 1;
    }
    for (int j = 0; j < inner.columns.count; j++) {
        add_rows_of_column(pool, system, inner.columns.items[j], &rows);
    }
    for (int i = 0; i < rows.count; i++) {
        system->row_marks[rows.items[i]] = 0;
    }
    /* Its first rows are the inner ones, so its first columns are theirs. */
    Subsystem outer = subsystem_of(pool, system, rows);
    for (int j = inner.columns.count; j < outer.columns.count; j++) {
        double value = oracle->edited.point[outer.columns.items[j]];
        outer.program.columns.items[j] = (Column){value, value, 0};
    }
    if (entries_of(&inner.program) > SIMPLEX_ENTRIES) {
        return;
    }
    Solution solution =
        program_solve(pool, &outer.program, oracle->edited.tolerance, system->watch);
    oracle->edited.work += RESTART_READS * entries_of(&outer.program) +
                           PIVOT_READS * (double)solution.iterations * LOCAL_ENTRIES;
    if (solution.outcome == OUTCOME_OPTIMAL) {
        take_point(oracle, &outer, solution.x);
    }
}

static bool take_whole_solve(EditOracle *oracle)
{
    return !edit_oracle_exhausted(oracle) && (oracle->patient || oracle->whole_solves-- > 0);
}

/* A search for a conflict is the quicker where there is one, and its ray spares later solves. */
static EditResult solve_whole(EditOracle *oracle, Pool *pool, EditList edits)
{
    const Model *copy = edited_copy(pool, oracle->model, edits);
    bool searches = oracle->patient && model_constraints_linear(copy);
    const Answer *solved = searches ? diagnosis_conflicts(oracle->diagnosis, pool, copy, false)
                                    : diagnosis_solve(oracle->diagnosis, pool, copy);
    if (solved->shown.conflict_count > 0) {
        system_learn_conflict(&oracle->edited, solved->shown.conflicts[0]);
    }
    if (!answer_is_feasible(solved, &oracle->diagnosis->job)) {
        return solved->shown.status == SLT_INFEASIBLE ? EDITS_FAIL : EDITS_UNDECIDED;
    }
    system_set_point(&oracle->edited,
                     COPY(oracle->pool, double, solved->shown.x, copy->info.variable_count));
    return EDITS_MEND;
}

/* ---- Questions ---- */

static bool changes_a_body(EditList edits)
{
    for (int k = 0; k < edits.count; k++) {
        if (edits.items[k].body) {
            return true;
        }
    }
    return false;
}

static EditResult try_on_relaxation(EditOracle *oracle, Pool *pool, EditList edits)
{
    bool linear = oracle->linear && !changes_a_body(edits);
    if (system_is_refuted(&oracle->edited)) {
        return EDITS_FAIL;
    }
    if (linear && point_fits(oracle, pool)) {
        return EDITS_MEND;
    }
    EditResult local = ask_simplex(oracle, pool);
    if (local == EDITS_FAIL) {
        return local;
    }
    if (linear && !oracle->part_is_whole && oracle->edited.point) {
        move_point_locally(oracle, pool);
    }
    if (linear && point_fits(oracle, pool)) {
        return EDITS_MEND;
    }
    EditResult whole =
        take_whole_solve(oracle) ? solve_whole(oracle, pool, edits) : EDITS_UNDECIDED;
    return whole == EDITS_UNDECIDED && linear ? local : whole;
}

EditResult try_edits(EditOracle *oracle, EditList edits)
{
    Pool *scratch = pool_new(oracle->pool);
    system_set_edits(&oracle->edited, edits);
    EditResult result = try_on_relaxation(oracle, scratch, edits);
    pool_free(scratch);
    return result;
}

bool edits_resolve(EditOracle *oracle, EditList edits, const slt_conflict *conflict)
{
    Pool *scratch = pool_new(oracle->pool);
    const LinearSystem *system = oracle->edited.system;
    system_set_edits(&oracle->edited, edits);
    IntList rows = {0};
    bool resolves = true;
    for (int m = 0; m < conflict->member_count; m++) {
        Member member = conflict->members[m];
        if (member.kind == SLT_BOUND) {
            resolves &= system->columns[member.index].lower <= system->columns[member.index].upper;
        } else {
            resolves &= oracle->model->constraints[member.index].linear;
            PUSH(scratch, rows, member.index);
        }
    }
    Subsystem part = subsystem_of(scratch, system, rows);
    oracle->edited.work += RESTART_READS * entries_of(&part.program) * sqrt(rows.count);
    resolves =
        resolves && !edit_oracle_exhausted(oracle) &&
        program_solve(scratch, &part.program, oracle->edited.tolerance, system->watch).outcome ==
            OUTCOME_OPTIMAL;
    pool_free(scratch);
    return resolves;
}

static void set_costs(EditOracle *oracle, Row row, double factor)
{
    for (int k = 0; k < row.term_count; k++) {
        simplex_set_cost(oracle->simplex, row.terms[k].variable, factor * row.terms[k].coefficient);
    }
}

/* The body's least value in the direction of the side, once the side is gone. */
static double optimise_body(EditOracle *oracle, Member side)
{
    int number = oracle->numbers[side.kind][side.index] - 1;
    Term itself = {number, 1};
    Row body = side.kind == SLT_BOUND ? (Row){.term_count = 1, .terms = &itself}
                                      : oracle->part.program.rows.items[number];
    set_costs(oracle, body, side_sign(side.side));
    Solution solution = solve_part(oracle);
    set_costs(oracle, body, 0);
    if (solution.outcome != OUTCOME_OPTIMAL) {
        return NAN;
    }
    if (oracle->part_is_whole) {
        take_point(oracle, &oracle->part, solution.x);
    }
    return (double)row_activity(body.terms, body.term_count, solution.x).value;
}

/* The same by a solve of the whole model. */
static double optimise_in_whole(EditOracle *oracle, Pool *pool, EditList edits, Member side)
{
    Model *copy = edited_copy(pool, oracle->model, edits);
    Function body = side.kind == SLT_BOUND
                        ? function_of_terms(pool, 0, &(Term){side.index, 1}, 1, NULL)
                        : copy->bodies[side.index];
    model_set_objective(copy, NULL, side.side == SLT_UPPER ? SLT_MINIMIZE : SLT_MAXIMIZE, body);
    const Answer *solved = diagnosis_solve(oracle->diagnosis, pool, copy);
    return answer_is_feasible(solved, &oracle->diagnosis->job) ? solved->shown.objective : NAN;
}

double least_limit(EditOracle *oracle, EditList edits, Member side)
{
    Pool *scratch = pool_new(oracle->pool);
    /* An equality moves as a whole, so its other side goes too. */
    double from = member_limit(oracle->model, side);
    double other = member_limit(oracle->model, (Member){side.kind, !side.side, side.index, 0});
    Edit removal = other == from ? edit_of_sides(side.kind, side.index, -INFINITY, INFINITY)
                                 : edit_of_side(side, side_sign(side.side) * INFINITY);
    EditList without = edits_joined(scratch, edits, (EditList){&removal, 1, 1});
    double limit = NAN;
    if (!oracle->linear) {
        limit = take_whole_solve(oracle) ? optimise_in_whole(oracle, scratch, without, side) : NAN;
    } else if (oracle->simplex && oracle->numbers[side.kind][side.index]) {
        system_set_edits(&oracle->edited, without);
        limit = optimise_body(oracle, side);
    } else {
        system_set_edits(&oracle->edited, edits);
        limit = from + side_sign(side.side) * system_least_move(&oracle->edited, side);
    }
    pool_free(scratch);
    return limit;
}
