/* A warm solve does without presolve. So it is tried only after a cold one that took long for the
 * model's size, and it is given up for a cold one after a share of that work. */
#include "method/direct/warm_start.h"

#include "solver/solve.h"

#include <math.h>

/* For each entry of the model: the work of a cold solve from which its basis is worth keeping. */
static const double COSTLY_ENTRY = 1000;
/* What a search for a conflict spends on each entry before it pivots. */
static const double SEARCH_ENTRY = 2000;
static const double WARM_SHARE = 0.5;
enum { MOST_FAILURES = 2 };
/* A smaller conflict says too little about the rest of the basis. It is a share of the rows. */
static const double WIDE_CONFLICT = 0.25;

struct WarmStart {
    Pool *pool;
    const Model *model;
    double cold_work;
    int failures;
    /* By slt_kind, of the copy that was solved last; NULL before that. */
    BasisStatus *statuses[2];
    int counts[2];
};

static int line_count(const Model *model, slt_kind kind)
{
    return kind == SLT_BOUND ? model->info.variable_count : model->info.constraint_count;
}

static double costly_work(const Model *model)
{
    return COSTLY_ENTRY * ((double)model->nonzero_count + model->info.constraint_count);
}

WarmStart *warm_start_new(Pool *pool, const Model *model)
{
    WarmStart *start = NEW(pool, WarmStart, 1);
    *start = (WarmStart){.pool = pool, .model = model};
    return start;
}

bool warm_start_is_for(const WarmStart *start, const Model *model)
{
    return start && start->model == model;
}

/* Leaves every line of the copy basic. */
static void clear_statuses(WarmStart *start, const Model *copy)
{
    for (slt_kind kind = SLT_CONSTRAINT; kind <= SLT_BOUND; kind++) {
        BasisStatus *statuses = NEW(start->pool, BasisStatus, line_count(copy, kind));
        pool_release(start->statuses[kind]);
        start->statuses[kind] = statuses;
        start->counts[kind] = line_count(copy, kind);
    }
}

static void begin_with_slack_basis(WarmStart *start, double work)
{
    start->cold_work = work;
    clear_statuses(start, start->model);
    for (int j = 0; j < start->model->info.variable_count; j++) {
        start->statuses[SLT_BOUND][j] = NONBASIC;
    }
}

void warm_start_from_optimum(WarmStart *start, const Program *program, IntList columns,
                             IntList rows, Solution optimum, double work, Watch *watch)
{
    BasisStatus *basis =
        start->statuses[SLT_BOUND] || work < costly_work(start->model)
            ? NULL
            : basis_of_optimum(start->pool, program, optimum, WARM_SHARE * work, watch);
    if (!basis) {
        return;
    }
    begin_with_slack_basis(start, work);
    for (int j = 0; j < columns.count; j++) {
        start->statuses[SLT_BOUND][columns.items[j]] = basis[j];
    }
    for (int i = 0; i < rows.count; i++) {
        start->statuses[SLT_CONSTRAINT][rows.items[i]] = basis[columns.count + i];
    }
    pool_release(basis);
}

/* The members are on their sides, and the other variables of their rows are basic. */
void warm_start_from_conflict(WarmStart *start, const slt_conflict *conflict, double work)
{
    const Model *model = start->model;
    int rows = 0;
    for (int m = 0; m < conflict->member_count; m++) {
        rows += conflict->members[m].kind == SLT_CONSTRAINT;
    }
    work -= SEARCH_ENTRY * (double)model->nonzero_count;
    if (start->statuses[SLT_BOUND] || !conflict->exact || conflict->integer ||
        conflict->domain_count > 0 || work < costly_work(model) ||
        rows < WIDE_CONFLICT * model->info.constraint_count) {
        return;
    }
    begin_with_slack_basis(start, work);
    BasisStatus *columns = start->statuses[SLT_BOUND];
    for (int m = 0; m < conflict->member_count; m++) {
        Member member = conflict->members[m];
        const Function *body = member.kind == SLT_CONSTRAINT ? &model->bodies[member.index] : NULL;
        for (int k = 0; body && k < body->term_count; k++) {
            columns[body->terms[k].variable] = BASIC;
        }
    }
    for (int m = 0; m < conflict->member_count; m++) {
        Member member = conflict->members[m];
        start->statuses[member.kind][member.index] = member.side == SLT_UPPER ? AT_UPPER : AT_LOWER;
    }
}

/* A part of the model numbers its variables and constraints anew. */
static bool extends_model(const WarmStart *start, const Model *copy)
{
    const Model *model = start->model;
    bool extends = copy->info.variable_count >= model->info.variable_count &&
                   copy->info.constraint_count >= model->info.constraint_count;
    for (int i = 0; extends && i < model->info.constraint_count; i++) {
        const Function *own = &model->bodies[i], *other = &copy->bodies[i];
        extends = own->term_count == 0 ||
                  (other->term_count > 0 && own->terms[0].variable == other->terms[0].variable);
    }
    return extends;
}

/* The variable or constraint behind a column of the program, or behind a row after those. */
static Member origin_of(const Formulation *formulation, int line)
{
    int columns = formulation->program.columns.count;
    return line < columns ? (Member){.kind = SLT_BOUND, .index = line}
                          : formulation->origins.items[line - columns];
}

static BasisStatus *basis_for(Pool *pool, const WarmStart *start, const Model *copy,
                              const Formulation *formulation)
{
    const Program *program = &formulation->program;
    int columns = program->columns.count, size = columns + program->rows.count;
    /* What was added to the last copy means the same only in one of the same shape. */
    bool same_shape = start->counts[SLT_BOUND] == copy->info.variable_count &&
                      start->counts[SLT_CONSTRAINT] == copy->info.constraint_count;
    BasisStatus *basis = NEW(pool, BasisStatus, size);
    for (int k = 0; k < size; k++) {
        Member origin = origin_of(formulation, k);
        if (origin.index >= line_count(same_shape ? copy : start->model, origin.kind)) {
            basis[k] = k < columns ? NONBASIC : BASIC;
            continue;
        }
        basis[k] = start->statuses[origin.kind][origin.index];
        Row line = k < columns ? (Row){.lower = program->columns.items[k].lower,
                                       .upper = program->columns.items[k].upper}
                               : program->rows.items[k - columns];
        /* Where one line has become two, the one that lacks the side is basic. */
        if ((basis[k] == AT_LOWER && isinf(line.lower)) ||
            (basis[k] == AT_UPPER && isinf(line.upper)) || (basis[k] == NONBASIC && k >= columns)) {
            basis[k] = BASIC;
        }
    }
    return basis;
}

static void keep_basis(WarmStart *start, const Model *copy, const Formulation *formulation,
                       const BasisStatus *basis)
{
    const Program *program = &formulation->program;
    clear_statuses(start, copy);
    for (int k = 0; k < program->columns.count + program->rows.count; k++) {
        Member origin = origin_of(formulation, k);
        if (basis[k] != BASIC && origin.index < start->counts[origin.kind]) {
            start->statuses[origin.kind][origin.index] = basis[k];
        }
    }
}

Solution solve_warm(Pool *pool, WarmStart *start, const Model *model,
                    const Formulation *formulation, double tolerance, Watch *watch)
{
    const Program *program = &formulation->program;
    if (!start || !watch || start->failures == MOST_FAILURES || program->products.count > 0 ||
        program->any_optimum || !extends_model(start, model)) {
        return program_solve(pool, program, tolerance, watch);
    }
    Pool *scratch = pool_new(pool);
    Solution solution = {.objective = NAN};
    BasisStatus *basis = NULL;
    if (start->statuses[SLT_BOUND]) {
        basis = basis_for(scratch, start, model, formulation);
        solution = program_solve_from(pool, program, basis, WARM_SHARE * start->cold_work,
                                      tolerance, watch);
    }
    if (solution.outcome == OUTCOME_UNKNOWN) {
        start->failures += basis && !watch_stopped(watch, "solving");
        long iterations = solution.iterations;
        double before = watch->work;
        solution = program_solve(pool, program, tolerance, watch);
        solution.iterations += iterations;
        double work = watch->work - before;
        bool costly = work >= costly_work(model) && start->failures < MOST_FAILURES;
        basis = costly && solution.outcome == OUTCOME_OPTIMAL
                    ? basis_of_optimum(scratch, program, solution, WARM_SHARE * work, watch)
                    : NULL;
        start->cold_work = basis ? work : start->cold_work;
    }
    if (basis) {
        keep_basis(start, model, formulation, basis);
    }
    pool_free(scratch);
    return solution;
}
