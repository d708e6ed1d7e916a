/* A model has far too many conflicts to list, so they are found as they are needed. The lightest
 * set that meets the known ones is a lower bound. If the model is feasible without that set it is
 * the answer; otherwise what is left of the model has new conflicts. */
#include "diagnose/repair/hitting_set.h"

#include "diagnose/elastic.h"
#include "diagnose/repair/feasibility_oracle.h"
#include "solver/glpk/integer.h"

#include <math.h>

enum { REWEIGHTINGS = 3 };

/* The work (see Probe) allowed without a time limit, and what the integer solver takes of it for
 * each entry of its program: at the root, and at each further node. */
static const double SEARCH_WORK = 5e6;
static const double COMPARISON_WORK = 1.5e6;
static const double ROOT_WORK = 2;
static const double NODE_WORK = 0.2;
static const double LEAST_ENTRIES = 200;

/* Sums of the same weights in another order differ by less than this share. */
static const double WEIGHT_NOISE = 1e-12;
/* Added to a move, as a share of the mean move, before its weight is divided by it. */
static const double REWEIGHTING_FLOOR = 0.01;

typedef struct Search {
    const Inquiry *inquiry;
    Pool *pool;
    Probe probe;
    SetList compared; /* the covers whose objective is known */
    IntList best;
    Moves moves;      /* of `best`, with its best objective once covers are compared */
    double objective; /* as minimised */
} Search;

static double weight_at(const Search *search, int position)
{
    return side_weight(search->inquiry->model, search->probe.sides.items[position]);
}

static double set_weight(const Search *search, IntList set)
{
    double weight = 0;
    for (int k = 0; k < set.count; k++) {
        weight += weight_at(search, set.items[k]);
    }
    return weight;
}

static bool lighter(const Search *search, IntList set, IntList other)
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

static bool may_go_on(const Search *search)
{
    return !inquiry_stopped(search->inquiry, "searching for the fewest changes") &&
           search->probe.work > 0;
}

/* The first known conflict that the set does not meet, or NULL. */
static const IntList *missed_conflict(const Search *search, IntList set)
{
    for (int c = 0; c < search->probe.conflicts.count; c++) {
        if (common_count(set, search->probe.conflicts.items[c]) == 0) {
            return &search->probe.conflicts.items[c];
        }
    }
    return NULL;
}

/* Takes a cover if it is lighter than the best, once the sides that it can spare are gone. */
static void offer_cover(Search *search, IntList cover, double *x)
{
    IntList tried = cover;
    for (int k = 0; k < tried.count && may_go_on(search); k++) {
        IntList smaller = set_without(search->pool, cover, tried.items[k]);
        double *point =
            missed_conflict(search, smaller) ? NULL : probe_point(&search->probe, smaller, false);
        cover = point ? smaller : cover;
        x = point ? point : x;
    }
    if (lighter(search, cover, search->best)) {
        search->best = cover;
        search->moves.x = x;
    }
}

static IntList moved_sides(const Search *search, const double *sizes)
{
    IntList moved = {0};
    for (int s = 0; s < search->probe.sides.count; s++) {
        if (sizes[s] > search->inquiry->job.settings.feasibility_tolerance / 2) {
            PUSH(search->pool, moved, s);
        }
    }
    return moved;
}

/* Least totals, with each weight divided by the side's last move, gather on fewer sides
 * (reweighted l1). */
static void gather_moves(Search *search)
{
    const Model *model = search->inquiry->model;
    const double *sizes = moves_at(search->pool, model, search->probe.sides, search->moves.x);
    search->best = moved_sides(search, sizes);
    if (model_is_large(model)) {
        return;
    }

    for (int round = 0; round < REWEIGHTINGS && search->best.count > 1 && may_go_on(search);
         round++) {
        double mean = 0;
        for (int s = 0; s < search->probe.sides.count; s++) {
            mean += sizes[s] / search->best.count;
        }
        Model *weighted = model_derive(search->pool, model);
        for (int s = 0; s < search->probe.sides.count; s++) {
            Member side = search->probe.sides.items[s];
            double *weight = side.kind == SLT_BOUND ? &weighted->variables[side.index].weight
                                                    : &weighted->constraints[side.index].weight;
            *weight = fmin(*weight, weight_at(search, s) / (sizes[s] / mean + REWEIGHTING_FLOOR) *
                                        REWEIGHTING_FLOOR);
        }
        Moves moves =
            least_moves(search->inquiry, search->pool, weighted, search->probe.sides, SLT_NORM_L1);
        pool_free(weighted->pool);
        probe_charge(&search->probe, 1);
        if (!moves.x) {
            return;
        }
        sizes = moves_at(search->pool, model, search->probe.sides, moves.x);
        IntList moved = moved_sides(search, sizes);
        if (!lighter(search, moved, search->best)) {
            return;
        }
        search->best = moved;
        search->moves.x = moves.x;
    }
}

static void add_set_row(const Search *search, Program *program, int *columns, IntList set,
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

/* The lightest set that meets the known conflicts and holds no cover that was compared. */
static Outcome lightest_set(Search *search, IntList *set)
{
    Program program = {.pool = pool_new(search->pool)};
    int *columns = NEW(program.pool, int, search->probe.sides.count);
    for (int c = 0; c < search->probe.conflicts.count; c++) {
        add_set_row(search, &program, columns, search->probe.conflicts.items[c], 1, INFINITY);
    }
    for (int c = 0; c < search->compared.count; c++) {
        IntList cover = search->compared.items[c];
        add_set_row(search, &program, columns, cover, -INFINITY, cover.count - 1);
    }
    double entries = LEAST_ENTRIES;
    for (int i = 0; i < program.rows.count; i++) {
        entries += program.rows.items[i].term_count;
    }
    double nodes = fmax(search->probe.work, 0) / (NODE_WORK * entries) + 1;
    Solution solution = integer_solve(program.pool, &program, isinf(nodes) ? 0 : (long)nodes,
                                      search->inquiry->job.watch);
    search->probe.work -= (ROOT_WORK + NODE_WORK * (double)solution.iterations) * entries;
    *set = (IntList){0};
    for (int s = 0; s < search->probe.sides.count && solution.x; s++) {
        if (columns[s] && solution.x[columns[s] - 1] > 0.5) {
            PUSH(search->pool, *set, s);
        }
    }
    pool_free(program.pool);
    return solution.outcome;
}

/* Extends the set until it meets every known conflict, by the sides that are in the most. */
static void extend_greedily(const Search *search, IntList *set)
{
    int *counts = NEW(search->pool, int, search->probe.sides.count);
    for (int c = 0; c < search->probe.conflicts.count; c++) {
        for (int k = 0; k < search->probe.conflicts.items[c].count; k++) {
            counts[search->probe.conflicts.items[c].items[k]]++;
        }
    }
    for (int c = 0; c < search->probe.conflicts.count; c++) {
        IntList conflict = search->probe.conflicts.items[c];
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

/* Grows a set until it is a cover or no better than the best. False if nothing was learnt. */
static bool grow_cover(Search *search, IntList set)
{
    bool progress = false;
    while (lighter(search, set, search->best) && may_go_on(search)) {
        int known = search->probe.conflicts.count;
        double *x = probe_point(&search->probe, set, true);
        if (x) {
            offer_cover(search, set, x);
            return true;
        }
        if (search->probe.conflicts.count == known) {
            break;
        }
        progress = true;
        extend_greedily(search, &set);
    }
    return progress;
}

/* True if the best cover is proved to be the lightest. */
static bool find_lightest_cover(Search *search)
{
    gather_moves(search);
    offer_cover(search, search->best, search->moves.x);
    IntList set = {0};
    while (lightest_set(search, &set) == OUTCOME_OPTIMAL) {
        if (!lighter(search, set, search->best)) {
            return true;
        }
        if (!grow_cover(search, set)) {
            break;
        }
    }
    return false;
}

/* Solves the model without a cover, and takes it if its objective is the best so far. */
static void compare_cover(Search *search, IntList cover)
{
    const Inquiry *inquiry = search->inquiry;
    const Model *model = inquiry->model;
    PUSH(search->pool, search->compared, cover);
    Model *rest = probe_model(&search->probe, cover);
    const slt_answer *solved = &inquiry_solve(inquiry, rest->pool, rest)->shown;
    probe_charge(&search->probe, 1);
    bool unbounded = solved->status == SLT_UNBOUNDED;
    double objective = unbounded ? -INFINITY : model_objective_sign(model) * solved->objective;
    double gain = inquiry->job.settings.tolerance * fmax(1, fabs(solved->objective));
    if ((unbounded || solved->status == SLT_OPTIMAL) && objective < search->objective - gain) {
        search->best = cover;
        search->objective = objective;
        search->moves.x = COPY(search->pool, double, solved->x, model->info.variable_count);
        search->moves.best = !unbounded;
    }
    pool_free(rest->pool);
}

static bool may_improve(const Search *search)
{
    return search->objective > -INFINITY && may_go_on(search);
}

/* Separate faults multiply the number of covers, but one exchange at a time finds the best. */
static void exchange_sides(Search *search)
{
    IntList first = search->best;
    for (int k = 0; k < first.count; k++) {
        IntList others = set_without(search->pool, search->best, first.items[k]);
        const IntList *missed = missed_conflict(search, others);
        IntList candidates = missed ? *missed : (IntList){0};
        for (int m = 0; m < candidates.count && may_improve(search); m++) {
            IntList cover = set_without(search->pool, others, -1);
            PUSH(search->pool, cover, candidates.items[m]);
            if (candidates.items[m] != first.items[k] && !lighter(search, search->best, cover) &&
                !missed_conflict(search, cover) && probe_point(&search->probe, cover, false)) {
                compare_cover(search, cover);
            }
        }
    }
}

/* True if no cover of the same weight can have a better objective. */
static bool find_best_cover(Search *search)
{
    compare_cover(search, search->best);
    exchange_sides(search);
    while (search->moves.least && may_improve(search)) {
        IntList set = {0};
        Outcome outcome = lightest_set(search, &set);
        if (outcome != OUTCOME_OPTIMAL || lighter(search, search->best, set)) {
            return outcome != OUTCOME_UNKNOWN;
        }
        int known = search->probe.conflicts.count;
        if (probe_point(&search->probe, set, false)) {
            compare_cover(search, set);
        } else if (search->probe.conflicts.count == known) {
            break;
        }
    }
    return search->objective == -INFINITY;
}

static void compare_objectives(Search *search)
{
    Answer *answer = search->inquiry->answer;
    search->probe.work =
        isinf(search->probe.work) && search->moves.least ? INFINITY : COMPARISON_WORK;
    if (!find_best_cover(search) && search->moves.least) {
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

Moves fewest_moves(const Inquiry *inquiry, Pool *pool, Moves start)
{
    const Model *model = inquiry->model;
    double work = isinf(inquiry->job.settings.time_limit) ? SEARCH_WORK : INFINITY;
    Search search = {
        .inquiry = inquiry,
        .pool = pool,
        .probe = probe_start(inquiry, pool, start.sides, work),
        .moves = {.x = start.x},
        .objective = INFINITY,
    };
    search.moves.least = find_lightest_cover(&search);
    if (!search.moves.least && !inquiry->answer->shown.interrupted) {
        answer_warn(inquiry->answer, "the search for fewer changes ended at its usual limit of "
                                     "work; a time limit lets it go on");
    }
    if (model->info.sense != SLT_NO_OBJECTIVE) {
        compare_objectives(&search);
    }
    for (int s = 0; s < start.sides.count; s++) {
        if (set_has(search.best, s)) {
            PUSH(pool, search.moves.sides, start.sides.items[s]);
        }
    }
    if (!search.moves.best) {
        double *x = least_moves(inquiry, pool, model, search.moves.sides, SLT_NORM_L1).x;
        search.moves.x = x ? x : search.moves.x;
    }
    return search.moves;
}
