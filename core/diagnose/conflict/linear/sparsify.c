/* The IISs of a·x <= b are the vertices of the alternative polyhedron
 *
 *     y >= 0,   Σ y·a = 0,   Σ y·b = -1
 *
 * (Gleeson and Ryan, 1990). Minimising Σ y / (y' + ε), for the last vertex y', leads to vertices
 * with few positive y. A few members are made tabu to leave each local minimum. */
#include "base/random.h"
#include "base/tasks.h"
#include "diagnose/conflict/linear/region.h"
#include "diagnose/conflict/linear/routes.h"
#include "solver/simplex/simplex.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* Data rounded to eight digits give vertices that only a tolerance below that tells apart. */
static const double SIMPLEX_TOLERANCE = 1e-12;
/* A smaller y counts as zero in the costs. */
static const double NEGLIGIBLE = 1e-9;
/* ε, as a share of the geometric mean of the positive y. */
static const double EPSILON_SHARE = 0.3;
/* A tabu member costs this much, which still lets it stay where nothing can replace it. */
static const double TABU_COST = 1000;
enum { TABU_COUNT = 2, MOST_IDLE_ROUNDS = 60 };

/* The search goes near each of a few candidates, then wide around the best. Work is counted in
 * iterations times the size of the program, and a solve costs some iterations to start. */
enum { STARTS = 3, ITERATIONS_TO_START = 15, ENTRIES_PER_COLUMN = 3 };
static const RegionSize NEAR = {.entries = 1000, .columns = 100};
static const RegionSize WIDE = {.entries = 25000, .columns = 700};
static const double NEAR_WORK = 2e6;
static const double WIDE_WORK = 4e7;
/* A conflict of this size gets all the work, a smaller one its share, and the smallest none. */
static const double LARGE_CONFLICT = 100;
enum { SMALL_ENOUGH = 3 };

typedef struct AlternativePolyhedron {
    Pool *pool;
    const LinearSystem *system;
    Subsystem part;
    MemberList members; /* a column each; a `multiplier` here is y for one unit of the column */
    Program program;
    Simplex *simplex;
    Random random;
    Term tabu[TABU_COUNT]; /* columns, with their costs */
} AlternativePolyhedron;

static void add_sides(AlternativePolyhedron *alternative, TermList *equations, Member member,
                      Row row)
{
    Pool *pool = alternative->pool;
    const double *column_scales = alternative->system->column_scales;
    const IntList *columns = &alternative->part.columns;
    for (member.side = SLT_LOWER; member.side <= SLT_UPPER; member.side++) {
        double limit = member.side == SLT_UPPER ? row.upper : row.lower;
        if (!isfinite(limit)) {
            continue;
        }
        double factor = side_sign(member.side) * member.multiplier;
        int unknown = program_add_column(&alternative->program, 0, INFINITY, 1);
        PUSH(pool, alternative->members, member);
        for (int k = 0; k < row.term_count; k++) {
            int j = row.terms[k].variable;
            double scaled = factor * row.terms[k].coefficient * column_scales[columns->items[j]];
            PUSH(pool, equations[j], (Term){unknown, scaled});
        }
        if (limit != 0) {
            PUSH(pool, equations[columns->count], (Term){unknown, factor * limit});
        }
    }
}

/* The start's excess when its largest scaled multiplier is 1, so that y is of ordinary size. */
static double typical_excess(const LinearSystem *system, const Candidate *start)
{
    double largest = 0;
    for (int i = 0; i < start->members.count; i++) {
        Member member = start->members.items[i];
        if (member.kind == SLT_CONSTRAINT) {
            largest = fmax(largest, member.multiplier / system->row_scales[member.index]);
        }
    }
    return start->excess / system->unit / largest;
}

static void build(AlternativePolyhedron *alternative, double excess)
{
    const LinearSystem *system = alternative->system;
    const Subsystem *part = &alternative->part;
    int count = part->columns.count;
    TermList *equations = NEW(alternative->pool, TermList, count + 1);
    for (int i = 0; i < part->rows.count; i++) {
        Member member = {.kind = SLT_CONSTRAINT, .index = i};
        member.multiplier = system->row_scales[part->rows.items[i]];
        add_sides(alternative, equations, member, part->program.rows.items[i]);
    }
    for (int j = 0; j < count; j++) {
        Member member = {.kind = SLT_BOUND, .index = j};
        member.multiplier = 1 / system->column_scales[part->columns.items[j]];
        Column column = part->program.columns.items[j];
        add_sides(alternative, equations, member,
                  (Row){column.lower, column.upper, 1, &(Term){j, 1}});
    }
    for (int j = 0; j <= count; j++) {
        double side = j < count ? 0 : -excess;
        program_add_row(&alternative->program, side, side, equations[j].items, equations[j].count);
    }
    alternative->simplex = simplex_new(alternative->pool, &alternative->program);
}

static const Candidate *offer_vertex(const AlternativePolyhedron *alternative, const double *y,
                                     Candidates *candidates)
{
    double *duals = NEW(alternative->pool, double, alternative->part.rows.count);
    for (int i = 0; i < alternative->members.count; i++) {
        Member member = alternative->members.items[i];
        if (member.kind == SLT_CONSTRAINT) {
            duals[member.index] -= side_sign(member.side) * member.multiplier * y[i];
        }
    }
    const Candidate *candidate =
        candidates_offer_duals(candidates, alternative->system, &alternative->part, duals);
    pool_release(duals);
    return candidate;
}

/* Costs under which the members of y stay cheap, and those with small multipliers fall away. A
 * perturbation makes a few other members tabu. */
static void reweight(AlternativePolyhedron *alternative, const double *y, bool perturb)
{
    IntList support = {0};
    double logarithms = 0;
    for (int i = 0; i < alternative->members.count; i++) {
        if (y[i] > NEGLIGIBLE) {
            logarithms += log(y[i]);
            PUSH(alternative->pool, support, i);
        }
    }
    double typical = exp(logarithms / fmax(support.count, 1));
    double epsilon = EPSILON_SHARE * typical;
    for (int i = 0; i < alternative->members.count; i++) {
        simplex_set_cost(alternative->simplex, i, epsilon / (fmax(y[i], 0) + epsilon));
    }
    for (int k = 0; k < TABU_COUNT && perturb && support.count > 0; k++) {
        int i = support.items[random_below(&alternative->random, support.count)];
        alternative->tabu[k] = (Term){i, TABU_COST * fmin(typical / y[i], TABU_COST)};
    }
    for (int k = 0; k < TABU_COUNT && alternative->tabu[k].coefficient > 0; k++) {
        Term tabu = alternative->tabu[k];
        simplex_set_cost(alternative->simplex, tabu.variable, tabu.coefficient);
    }
    pool_release(support.items);
}

/* Descends until the size stops falling, then perturbs the best vertex. */
static void iterated_local_search(AlternativePolyhedron *alternative, long iterations,
                                  int most_idle, Candidates *candidates)
{
    int count = alternative->members.count;
    double *base = NEW(alternative->pool, double, count);
    int best = INT_MAX;
    int last = INT_MAX;
    for (int round = 0, idle = 0; idle < most_idle && iterations > 0; round++) {
        SimplexOptions options = {
            .iteration_limit = iterations, .tolerance = SIMPLEX_TOLERANCE, .refined = true};
        Solution vertex = simplex_solve(alternative->simplex, options, alternative->system->watch);
        iterations -= vertex.iterations + ITERATIONS_TO_START;
        if (vertex.outcome != OUTCOME_OPTIMAL) {
            return;
        }
        const Candidate *found = offer_vertex(alternative, vertex.x, candidates);
        int size = found ? found->members.count : INT_MAX;
        idle = size < best ? 0 : idle + 1;
        if (size <= best) {
            best = size;
            memcpy(base, vertex.x, count * sizeof *base);
        }
        bool perturb = size >= last || vertex.iterations == 0;
        last = perturb ? INT_MAX : size;
        reweight(alternative, perturb ? base : vertex.x, perturb);
    }
}

static void search_around(Pool *pool, const LinearSystem *system, const Candidate *start,
                          RegionSize room, double work, Candidates *candidates)
{
    Pool *scratch = pool_new(pool);
    AlternativePolyhedron alternative = {
        .pool = scratch,
        .system = system,
        .part = region_around(scratch, system, start->members, room),
        .program.pool = scratch,
    };
    double size = 0;
    for (int i = 0; i < alternative.part.rows.count; i++) {
        size += 1 + alternative.part.program.rows.items[i].term_count;
    }
    double iterations = work / (size + ENTRIES_PER_COLUMN * alternative.part.columns.count);
    /* The first vertex takes about an iteration for each member. */
    if (iterations > start->members.count) {
        build(&alternative, typical_excess(system, start));
        iterated_local_search(&alternative, (long)iterations,
                              (int)fmin(start->members.count, MOST_IDLE_ROUNDS), candidates);
    }
    pool_free(scratch);
}

static RegionSize scaled(RegionSize extent, double effort)
{
    return (RegionSize){(long)((double)extent.entries * effort), (int)(extent.columns * effort)};
}

typedef struct NearSearches {
    const LinearSystem *system;
    double effort, tolerance;
    const Candidate *starts[STARTS];
    Candidates found[STARTS];
} NearSearches;

static void search_near(void *context, int index, Pool *pool, Watch *watch)
{
    NearSearches *searches = context;
    LinearSystem system = *searches->system; /* with a watch and scratch of its own */
    system.watch = watch;
    system.row_marks = NEW(pool, int, system.row_count);
    system.column_marks = NEW(pool, int, system.column_count);
    searches->found[index] = candidates_new(pool, searches->tolerance);
    search_around(pool, &system, searches->starts[index], scaled(NEAR, searches->effort),
                  searches->effort * NEAR_WORK, &searches->found[index]);
}

void sparsify(Pool *pool, const LinearSystem *system, double effort, Candidates *candidates)
{
    NearSearches near = {system, sqrt(effort), .tolerance = candidates->tolerance};
    int count = candidates_leading(candidates, system, near.starts, STARTS);
    if (count > 0 && near.starts[0]->members.count > SMALL_ENOUGH) {
        Pool *scratch = pool_new(pool);
        run_tasks(scratch, system->watch, SEARCH_STAGE, count, search_near, &near);
        for (int i = 0; i < count; i++) {
            for (int k = 0; k < near.found[i].all.count; k++) {
                candidates_offer(candidates, system, near.found[i].all.items[k]->weights);
            }
        }
        pool_free(scratch);
    }
    const Candidate *best = candidates_best(candidates, system);
    if (best && best->members.count > SMALL_ENOUGH) {
        double share = effort * fmin(best->members.count / LARGE_CONFLICT, 1);
        search_around(pool, system, best, scaled(WIDE, effort), share * WIDE_WORK, candidates);
    }
}
