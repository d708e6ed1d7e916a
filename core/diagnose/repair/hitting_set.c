/* The minimum-weight IIS cover as an implicit hitting set problem (Parker and Ryan, 1996):
 * minimise Σ weight · z, with Σ z >= 1 over each IIS and z binary. The known IISs give a lower
 * bound. If the model is feasible without that set it is optimal; otherwise there is a new IIS. */
#include "diagnose/repair/hitting_set.h"

#include "diagnose/repair/feasibility_oracle.h"
#include "model/elastic.h"
#include "solver/glpk/integer.h"

#include <math.h>

enum { REWEIGHTINGS = 3 };

/* The work (see FeasibilityOracle) allowed without a time limit, and what the integer solver takes
 * of it for each entry of its program: at the root, and at each further node. */
static const double SEARCH_WORK = 5e6;
static const double COMPARISON_WORK = 1.5e6;
static const double ROOT_WORK = 2;
static const double NODE_WORK = 0.2;
static const double LEAST_ENTRIES = 200;

/* Sums of the same weights in another order differ by less than this share. */
static const double WEIGHT_NOISE = 1e-12;
/* Added to a move, as a share of the mean move, before its weight is divided by it. */
static const double REWEIGHTING_FLOOR = 0.01;

typedef struct HittingSetSearch {
    const Diagnosis *diagnosis;
    Pool *pool;
    FeasibilityOracle oracle;
    SetList compared; /* the sets whose objective is known */
    IntList best;
    Relaxation relaxation; /* of `best`, with its best objective once sets are compared */
    double objective;      /* as minimised */
} HittingSetSearch;

static double weight_at(const HittingSetSearch *search, int position)
{
    return side_weight(search->diagnosis->model, search->oracle.sides.items[position]);
}

static double set_weight(const HittingSetSearch *search, IntList set)
{
    double weight = 0;
    for (int k = 0; k < set.count; k++) {
        weight += weight_at(search, set.items[k]);
    }
    return weight;
}

static bool lighter(const HittingSetSearch *search, IntList set, IntList other)
{
    return set_weight(search, set) < set_weight(search, other) * (1 - WEIGHT_NOISE);
}

static bool set_has(IntList set, int position)
{
    for (int k = 0; k < set.count; k++) {
        if (set.items[k] == position) {
            return true;
        }
    }
    return false;
}

static int common_count(IntList first, IntList second)
{
    int count = 0;
    for (int k = 0; k < first.count; k++) {
        count += set_has(second, first.items[k]);
    }
    return count;
}

static IntList set_without(Pool *pool, IntList set, int position)
{
    IntList rest = {0};
    for (int k = 0; k < set.count; k++) {
        if (set.items[k] != position) {
            PUSH(pool, rest, set.items[k]);
        }
    }
    return rest;
}

static bool may_go_on(const HittingSetSearch *search)
{
    return !diagnosis_stopped(search->diagnosis, "searching for the fewest changes") &&
           search->oracle.work > 0;
}

/* The first known conflict that the set does not meet, or NULL. */
static const IntList *missed_conflict(const HittingSetSearch *search, IntList set)
{
    for (int c = 0; c < search->oracle.conflicts.count; c++) {
        if (common_count(set, search->oracle.conflicts.items[c]) == 0) {
            return &search->oracle.conflicts.items[c];
        }
    }
    return NULL;
}

/* Takes a set without which the model is feasible, less its spare sides, if it is the lightest. */
static void offer_hitting_set(HittingSetSearch *search, IntList set, double *x)
{
    IntList tried = set;
    for (int k = 0; k < tried.count && may_go_on(search); k++) {
        IntList smaller = set_without(search->pool, set, tried.items[k]);
        double *point = missed_conflict(search, smaller)
                            ? NULL
                            : feasible_point_without(&search->oracle, smaller, false);
        set = point ? smaller : set;
        x = point ? point : x;
    }
    if (lighter(search, set, search->best)) {
        search->best = set;
        search->relaxation.x = x;
    }
}

static IntList moved_sides(const HittingSetSearch *search, const double *sizes)
{
    IntList moved = {0};
    for (int s = 0; s < search->oracle.sides.count; s++) {
        if (sizes[s] > search->diagnosis->job.settings.feasibility_tolerance / 2) {
            PUSH(search->pool, moved, s);
        }
    }
    return moved;
}

/* Reweighted l1 (Candès, Wakin and Boyd, 2008): each weight is divided by the side's last move. */
static void start_by_reweighting(HittingSetSearch *search)
{
    const Model *model = search->diagnosis->model;
    const double *sizes =
        violations_at(search->pool, model, search->oracle.sides, search->relaxation.x);
    search->best = moved_sides(search, sizes);
    if (model_is_large(model)) {
        return;
    }

    for (int round = 0; round < REWEIGHTINGS && search->best.count > 1 && may_go_on(search);
         round++) {
        double mean = 0;
        for (int s = 0; s < search->oracle.sides.count; s++) {
            mean += sizes[s] / search->best.count;
        }
        Model *weighted = model_derive(search->pool, model);
        for (int s = 0; s < search->oracle.sides.count; s++) {
            Member side = search->oracle.sides.items[s];
            double *weight = side.kind == SLT_BOUND ? &weighted->variables[side.index].weight
                                                    : &weighted->constraints[side.index].weight;
            *weight = fmin(*weight, weight_at(search, s) / (sizes[s] / mean + REWEIGHTING_FLOOR) *
                                        REWEIGHTING_FLOOR);
        }
        Relaxation relaxation = least_relaxation(search->diagnosis, search->pool, weighted,
                                                 search->oracle.sides, SLT_NORM_L1);
        pool_free(weighted->pool);
        feasibility_oracle_charge(&search->oracle, 1);
        if (!relaxation.x) {
            return;
        }
        sizes = violations_at(search->pool, model, search->oracle.sides, relaxation.x);
        IntList moved = moved_sides(search, sizes);
        if (!lighter(search, moved, search->best)) {
            return;
        }
        search->best = moved;
        search->relaxation.x = relaxation.x;
    }
}

static void add_set_row(const HittingSetSearch *search, Program *program, int *columns, IntList set,
                        double lower, double upper)
{
    Term *terms = NEW(program->pool, Term, set.count);
    for (int k = 0; k < set.count; k++) {
        int position = set.items[k];
        if (!columns[position]) {
            columns[position] = program_add_column(program, 0, 1, weight_at(search, position)) + 1;
        }
        terms[k] = (Term){columns[position] - 1, 1};
    }
    program_add_row(program, lower, upper, terms, set.count);
}

/* The lightest set that meets the known conflicts and holds no set that was compared. */
static Outcome solve_hitting_set(HittingSetSearch *search, IntList *set)
{
    Program program = {.pool = pool_new(search->pool)};
    int *columns = NEW(program.pool, int, search->oracle.sides.count);
    for (int c = 0; c < search->oracle.conflicts.count; c++) {
        add_set_row(search, &program, columns, search->oracle.conflicts.items[c], 1, INFINITY);
    }
    for (int c = 0; c < search->compared.count; c++) {
        IntList known = search->compared.items[c];
        add_set_row(search, &program, columns, known, -INFINITY, known.count - 1);
    }
    double entries = LEAST_ENTRIES;
    for (int i = 0; i < program.rows.count; i++) {
        entries += program.rows.items[i].term_count;
    }
    double nodes = fmax(search->oracle.work, 0) / (NODE_WORK * entries) + 1;
    Solution solution = integer_solve(program.pool, &program, isinf(nodes) ? 0 : (long)nodes,
                                      search->diagnosis->job.watch);
    search->oracle.work -= (ROOT_WORK + NODE_WORK * (double)solution.iterations) * entries;
    *set = (IntList){0};
    for (int s = 0; s < search->oracle.sides.count && solution.x; s++) {
        if (columns[s] && solution.x[columns[s] - 1] > 0.5) {
            PUSH(search->pool, *set, s);
        }
    }
    pool_free(program.pool);
    return solution.outcome;
}

/* Extends the set until it meets every known conflict, by the sides that are in the most. */
static void extend_greedily(const HittingSetSearch *search, IntList *set)
{
    int *counts = NEW(search->pool, int, search->oracle.sides.count);
    for (int c = 0; c < search->oracle.conflicts.count; c++) {
        for (int k = 0; k < search->oracle.conflicts.items[c].count; k++) {
            counts[search->oracle.conflicts.items[c].items[k]]++;
        }
    }
    for (int c = 0; c < search->oracle.conflicts.count; c++) {
        IntList conflict = search->oracle.conflicts.items[c];
        if (common_count(*set, conflict) > 0) {
            continue;
        }
        int chosen = conflict.items[0];
        for (int k = 1; k < conflict.count; k++) {
            int other = conflict.items[k];
            if (counts[other] * weight_at(search, chosen) >
                counts[chosen] * weight_at(search, other)) {
                chosen = other;
            }
        }
        PUSH(search->pool, *set, chosen);
    }
    pool_release(counts);
}

/* Grows a set until it hits every IIS or outweighs the best. False if nothing was learnt. */
static bool grow_hitting_set(HittingSetSearch *search, IntList set)
{
    bool progress = false;
    while (lighter(search, set, search->best) && may_go_on(search)) {
        int known = search->oracle.conflicts.count;
        double *x = feasible_point_without(&search->oracle, set, true);
        if (x) {
            offer_hitting_set(search, set, x);
            return true;
        }
        if (search->oracle.conflicts.count == known) {
            break;
        }
        progress = true;
        extend_greedily(search, &set);
    }
    return progress;
}

/* True if the best set is proved to be the lightest. */
static bool find_minimum_hitting_set(HittingSetSearch *search)
{
    start_by_reweighting(search);
    offer_hitting_set(search, search->best, search->relaxation.x);
    IntList set = {0};
    while (solve_hitting_set(search, &set) == OUTCOME_OPTIMAL) {
        if (!lighter(search, set, search->best)) {
            return true;
        }
        if (!grow_hitting_set(search, set)) {
            break;
        }
    }
    return false;
}

/* Solves the model without a set, and takes it if its objective is the best so far. */
static void compare_objective(HittingSetSearch *search, IntList set)
{
    const Diagnosis *diagnosis = search->diagnosis;
    const Model *model = diagnosis->model;
    PUSH(search->pool, search->compared, set);
    Model *rest = model_without_sides(&search->oracle, set);
    const slt_answer *solved = &diagnosis_solve(diagnosis, rest->pool, rest)->shown;
    feasibility_oracle_charge(&search->oracle, 1);
    bool unbounded = solved->status == SLT_UNBOUNDED;
    double objective = unbounded ? -INFINITY : model_objective_sign(model) * solved->objective;
    double gain = diagnosis->job.settings.tolerance * fmax(1, fabs(solved->objective));
    if ((unbounded || solved->status == SLT_OPTIMAL) && objective < search->objective - gain) {
        search->best = set;
        search->objective = objective;
        search->relaxation.x = COPY(search->pool, double, solved->x, model->info.variable_count);
        search->relaxation.best = !unbounded;
    }
    pool_free(rest->pool);
}

static bool may_improve(const HittingSetSearch *search)
{
    return search->objective > -INFINITY && may_go_on(search);
}

/* Separate faults multiply the number of sets, but one exchange at a time finds the best. */
static void exchange_sides(HittingSetSearch *search)
{
    IntList first = search->best;
    for (int k = 0; k < first.count; k++) {
        IntList others = set_without(search->pool, search->best, first.items[k]);
        const IntList *missed = missed_conflict(search, others);
        IntList candidates = missed ? *missed : (IntList){0};
        for (int m = 0; m < candidates.count && may_improve(search); m++) {
            IntList set = set_without(search->pool, others, -1);
            PUSH(search->pool, set, candidates.items[m]);
            if (candidates.items[m] != first.items[k] && !lighter(search, search->best, set) &&
                !missed_conflict(search, set) &&
                feasible_point_without(&search->oracle, set, false)) {
                compare_objective(search, set);
            }
        }
    }
}

/* True if no set of the same weight can have a better objective. */
static bool find_best_objective(HittingSetSearch *search)
{
    compare_objective(search, search->best);
    exchange_sides(search);
    while (search->relaxation.least && may_improve(search)) {
        IntList set = {0};
        Outcome outcome = solve_hitting_set(search, &set);
        if (outcome != OUTCOME_OPTIMAL || lighter(search, search->best, set)) {
            return outcome != OUTCOME_UNKNOWN;
        }
        int known = search->oracle.conflicts.count;
        if (feasible_point_without(&search->oracle, set, false)) {
            compare_objective(search, set);
        } else if (search->oracle.conflicts.count == known) {
            break;
        }
    }
    return search->objective == -INFINITY;
}

static void compare_objectives(HittingSetSearch *search)
{
    Answer *answer = search->diagnosis->answer;
    search->oracle.work =
        isinf(search->oracle.work) && search->relaxation.least ? INFINITY : COMPARISON_WORK;
    if (!find_best_objective(search) && search->relaxation.least) {
        answer_warn(answer,
                    "the objective is the best of %d repairs with the fewest changes; there may "
                    "be others, and a time limit lets the search go on",
                    search->compared.count);
    }
    if (search->objective == -INFINITY) {
        answer_warn(answer, "moving these sides further improves the objective without end, so "
                            "they are moved as little as possible");
    }
}

Relaxation fewest_changes(const Diagnosis *diagnosis, Pool *pool, Relaxation start)
{
    const Model *model = diagnosis->model;
    double work = isinf(diagnosis->job.settings.time_limit) ? SEARCH_WORK : INFINITY;
    HittingSetSearch search = {
        .diagnosis = diagnosis,
        .pool = pool,
        .oracle = feasibility_oracle_start(diagnosis, pool, start.sides, work),
        .relaxation = {.x = start.x},
        .objective = INFINITY,
    };
    search.relaxation.least = find_minimum_hitting_set(&search);
    if (!search.relaxation.least && !diagnosis->answer->shown.interrupted) {
        answer_warn(diagnosis->answer, "the search for fewer changes ended at its usual limit of "
                                       "work; a time limit lets it go on");
    }
    if (model->info.sense != SLT_NO_OBJECTIVE) {
        compare_objectives(&search);
    }
    for (int s = 0; s < start.sides.count; s++) {
        if (set_has(search.best, s)) {
            PUSH(pool, search.relaxation.sides, start.sides.items[s]);
        }
    }
    if (!search.relaxation.best) {
        double *x =
            least_relaxation(diagnosis, pool, model, search.relaxation.sides, SLT_NORM_L1).x;
        search.relaxation.x = x ? x : search.relaxation.x;
    }
    return search.relaxation;
}
