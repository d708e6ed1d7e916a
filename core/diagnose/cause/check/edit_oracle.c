/* The tests go from the cheapest on, until one decides:
 *
 *   1. A known Farkas ray still holds: infeasible.   2. The last point fits: feasible.
 *   3. The dual simplex method, from its last basis, on the rows around the conflicts. In all but a
 *      large model those are all the rows.
 *   4. The last point, with only the variables near its violations set free: feasible.
 *   5. A solve of the whole model.
 *
 * Edits that mend the relaxation are then put to the integer search. */
#include "diagnose/cause/check/edit_oracle_state.h"
#include "diagnose/conflict/linear/region.h"
#include "solver/check.h"
#include "solver/solve.h"

#include <limits.h>
#include <math.h>

/* Rows and nonzeros: the most that the simplex method is given, and a neighbourhood's. */
enum { SIMPLEX_ENTRIES = 25000, LOCAL_ENTRIES = 4000 };
/* The work after which no further question is taken, in the watch's units: so much, and so much
 * again for each of the model's entries. Any one solve may take as much. */
static const double BASE_WORK = 1e8, ENTRY_WORK = 500, CURVED_WORK = 1e9, PATIENCE = 200;
/* Beyond a local solve's pivots: the work for each of its entries, and for each that is fixed. */
static const double SOLVE_ENTRY_WORK = 300, FIXED_ENTRY_WORK = 5;
/* Whole solves are allowed as long as their sizes add up to this, and no more often than this. */
static const double WHOLE_ENTRIES = 1e6, CURVED_WHOLE_ENTRIES = 2e4;
enum { MOST_WHOLE_SOLVES = 3, MOST_CURVED_SOLVES = 24 };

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
    if (entries_of(&part->program) <= SIMPLEX_ENTRIES) {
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
        .allowance =
            ((linear ? BASE_WORK : CURVED_WORK) + ENTRY_WORK * size) * (patient ? PATIENCE : 1),
        .integers =
            diagnosis->job.settings.integers != SLT_RELAX_INTEGERS && slt_model_has_integers(model),
        .integer_check = integer_check_new(diagnosis, pool, patient),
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
    oracle->last_work = diagnosis->job.watch->work + oracle->allowance;
    return oracle;
}

bool edit_oracle_exhausted(const EditOracle *oracle)
{
    return diagnosis_stopped(oracle->diagnosis, "looking for the cause") ||
           oracle->diagnosis->job.watch->work - oracle->integer_check.spent > oracle->last_work;
}

void edit_oracle_allow_whole(EditOracle *oracle, bool allowed)
{
    oracle->thrifty = !allowed && oracle->linear && !(oracle->part_is_whole && oracle->simplex);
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

Solution oracle_solve_part(EditOracle *oracle)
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
    return simplex_solve(oracle->simplex, (SimplexOptions){.refined = true},
                         oracle->diagnosis->job.watch);
}

void oracle_take_point(EditOracle *oracle, const Subsystem *part, const double *values)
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
    pool_release(oracle->own_point);
    oracle->own_point = x;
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
    Solution solution = oracle_solve_part(oracle);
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
        oracle_take_point(oracle, &oracle->part, solution.x);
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

/* The rows in a subsystem's columns alone, with the others at x. */
static Program with_others_fixed(Pool *pool, const LinearSystem *system, const Subsystem *part,
                                 IntList rows, const double *x)
{
    Program program = {.pool = pool, .columns = part->program.columns};
    int *numbers = system->column_marks; /* from 1 */
    for (int j = 0; j < part->columns.count; j++) {
        numbers[part->columns.items[j]] = j + 1;
    }
    for (int i = 0; i < rows.count; i++) {
        Row row = system->rows[rows.items[i]];
        TermList terms = {0};
        long double fixed = 0;
        for (int k = 0; k < row.term_count; k++) {
            Term term = row.terms[k];
            if (numbers[term.variable]) {
                PUSH(pool, terms, (Term){numbers[term.variable] - 1, term.coefficient});
            } else {
                fixed += (long double)term.coefficient * x[term.variable];
            }
        }
        program_add_row(&program, (double)(row.lower - fixed), (double)(row.upper - fixed),
                        terms.items, terms.count);
        watch_charge(system->watch, FIXED_ENTRY_WORK * row.term_count);
    }
    for (int j = 0; j < part->columns.count; j++) {
        numbers[part->columns.items[j]] = 0;
    }
    return program;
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
    if (entries_of(&inner.program) > SIMPLEX_ENTRIES) {
        return;
    }
    Program program = with_others_fixed(pool, system, &inner, rows, oracle->edited.point);
    watch_charge(system->watch, SOLVE_ENTRY_WORK * entries_of(&program));
    Solution solution = program_solve(pool, &program, oracle->edited.tolerance, system->watch);
    if (solution.outcome == OUTCOME_OPTIMAL) {
        oracle_take_point(oracle, &inner, solution.x);
    }
}

bool oracle_may_solve_whole(const EditOracle *oracle)
{
    return !edit_oracle_exhausted(oracle) &&
           (oracle->patient || (oracle->whole_solves > 0 && !oracle->thrifty));
}

/* A search for a conflict is the quicker where there is one, and its ray spares later solves. The
 * work of this solve is not taken from that of the small ones. */
const Answer *oracle_solve_copy(EditOracle *oracle, Pool *pool, const Model *copy)
{
    oracle->whole_solves--;
    Watch *watch = oracle->diagnosis->job.watch;
    double start = watch->work;
    double outer = watch_limit_work(watch, oracle->allowance);
    const Answer *solved = oracle->patient && model_constraints_linear(copy)
                               ? diagnosis_conflicts(oracle->diagnosis, pool, copy, false)
                               : diagnosis_solve(oracle->diagnosis, pool, copy);
    /* Where one solve ran out of work, the next would too. */
    oracle->whole_solves = watch_lift_limit(watch, outer) ? 0 : oracle->whole_solves;
    oracle->last_work += oracle->patient ? 0 : watch->work - start;
    return solved;
}

static EditResult solve_whole(EditOracle *oracle, Pool *pool, EditList edits)
{
    const Model *copy = edited_copy(pool, oracle->model, edits);
    const Answer *solved = oracle_solve_copy(oracle, pool, copy);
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
        oracle_may_solve_whole(oracle) ? solve_whole(oracle, pool, edits) : EDITS_UNDECIDED;
    return whole == EDITS_UNDECIDED && linear ? local : whole;
}

/* `relaxed` is what the edits do for the relaxation. The rows of the integer conflicts go first,
 * since they are few and refute most edits. */
static EditResult try_with_integers(EditOracle *oracle, Pool *pool, EditList edits,
                                    EditResult relaxed)
{
    IntegerCheck *check = &oracle->integer_check;
    const Model *copy = edited_copy(pool, oracle->model, edits);
    EditResult known = relaxed == EDITS_MEND ? EDITS_MEND_RELAXATION : relaxed;
    Outcome outcome = OUTCOME_UNKNOWN;
    if (check->rows.count > 0) {
        outcome =
            search_integers(check, pool, integer_conflict_rows(check, pool, copy), NULL).outcome;
        known = outcome == OUTCOME_OPTIMAL ? EDITS_MEND_LOCALLY : EDITS_UNDECIDED;
    }
    if (outcome != OUTCOME_INFEASIBLE && relaxed == EDITS_MEND) {
        outcome = search_integers(check, pool, copy, oracle->edited.point).outcome;
        known = outcome == OUTCOME_OPTIMAL ? EDITS_MEND : known;
    }
    return outcome == OUTCOME_INFEASIBLE ? EDITS_FAIL : known;
}

EditResult try_edits(EditOracle *oracle, EditList edits)
{
    Pool *scratch = pool_new(oracle->pool);
    system_set_edits(&oracle->edited, edits);
    EditResult result = try_on_relaxation(oracle, scratch, edits);
    if (oracle->integers && result >= EDITS_MEND_LOCALLY) {
        result = try_with_integers(oracle, scratch, edits, result);
    } else if (result == EDITS_MEND && slt_model_has_integers(oracle->model)) {
        result = EDITS_MEND_RELAXATION;
    }
    pool_free(scratch);
    return result;
}

bool edits_resolve(EditOracle *oracle, EditList edits, const slt_conflict *conflict)
{
    Pool *scratch = pool_new(oracle->pool);
    const LinearSystem *system = oracle->edited.system;
    system_set_edits(&oracle->edited, edits);
    IntList rows = {0};
    bool resolves = !conflict->integer;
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
    resolves =
        resolves && entries_of(&part.program) <= SIMPLEX_ENTRIES &&
        program_solve(scratch, &part.program, oracle->edited.tolerance, system->watch).outcome ==
            OUTCOME_OPTIMAL;
    pool_free(scratch);
    return resolves;
}
