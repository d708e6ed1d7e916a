/* The irreducible conflicts of a·x <= b are the vertices of the alternative polyhedron
 *
 *     y >= 0,   Σ y·a = 0,   Σ y·b = -1
 *
 * (Gleeson and Ryan, 1990). Minimising Σ y / (y' + ε), for the last vertex y', leads to vertices
 * with few positive y. Barring a few members shakes the search out of each local minimum. */
#include "base/random.h"
#include "diagnose/conflict/linear/region.h"
#include "diagnose/conflict/linear/routes.h"
#include "solver/glpk/simplex.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* Data rounded to eight digits give vertices that only a tolerance below that tells apart. */
static const double SIMPLEX_TOLERANCE = 1e-12;
/* A smaller y counts as zero in the costs. */
static const double NEGLIGIBLE = 1e-9;
/* ε, as a share of the geometric mean of the positive y. */
static const double SOFTENING = 0.3;
/* A barred member costs this much, which still lets it stay where nothing can replace it. */
static const double BAR = 1000;
enum { BARRED_AT_ONCE = 2, PATIENCE = 60 };

/* The search goes near each of a few candidates, then wide around the best. Work is counted in
 * iterations times the size of the program, and a solve costs some iterations to start. */
enum { STARTS = 3, ITERATIONS_TO_START = 15, ENTRIES_PER_COLUMN = 3 };
static const Extent NEAR = {.entries = 1000, .columns = 100};
static const Extent WIDE = {.entries = 25000, .columns = 700};
static const double NEAR_WORK = 2e6;
static const double WIDE_WORK = 4e7;
/* A conflict of this size gets all the work, a smaller one its share, and the smallest none. */
static const double LARGE_CONFLICT = 100;
enum { SMALL_ENOUGH = 3 };

typedef struct Alternative {
    Pool *pool;
    const System *system;
    Subsystem part;
    MemberList members; /* a column each; a `multiplier` here is y for one unit of the column */
    Program program;
    Simplex *simplex;
    Random random;
    Term barred[BARRED_AT_ONCE]; /* columns, with their costs */
} Alternative;

static void add_sides(Alternative *alternative, TermList *equations, Member member, Row row)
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
static double typical_excess(const System *system, const Candidate *start)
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

static void build(Alternative *alternative, double excess)
{
    const System *system = alternative->system;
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

static const Candidate *offer_vertex(const Alternative *alternative, const double *y,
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
 * shake picks a few other members to bar. */
static void reweight(Alternative *alternative, const double *y, bool shake)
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
    double softening = SOFTENING * typical;
    for (int i = 0; i < alternative->members.count; i++) {
        simplex_set_cost(alternative->simplex, i, softening / (fmax(y[i], 0) + softening));
    }
    for (int k = 0; k < BARRED_AT_ONCE && shake && support.count > 0; k++) {
        int i = support.items[random_below(&alternative->random, support.count)];
        alternative->barred[k] = (Term){i, BAR * fmin(typical / y[i], BAR)};
    }
    for (int k = 0; k < BARRED_AT_ONCE && alternative->barred[k].coefficient > 0; k++) {
        Term bar = alternative->barred[k];
        simplex_set_cost(alternative->simplex, bar.variable, bar.coefficient);
    }
    pool_release(support.items);
}

/* An iterated local search: descend until the size stops falling, then shake the best vertex. */
static void walk(Alternative *alternative, long iterations, int patience, Candidates *candidates)
{
    int count = alternative->members.count;
    double *base = NEW(alternative->pool, double, count);
    int best = INT_MAX;
    int last = INT_MAX;
    for (int round = 0, idle = 0; idle < patience && iterations > 0; round++) {
        SimplexOptions options = {.dual = round == 0,
                                  .iteration_limit = iterations,
                                  .tolerance = SIMPLEX_TOLERANCE,
                                  .refined = true};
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
        bool shake = size >= last || vertex.iterations == 0;
        last = shake ? INT_MAX : size;
        reweight(alternative, shake ? base : vertex.x, shake);
    }
}

static void search_around(Pool *pool, const System *system, const Candidate *start, Extent room,
                          double work, Candidates *candidates)
{
    Pool *scratch = pool_new(pool);
    Alternative alternative = {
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
        walk(&alternative, (long)iterations, (int)fmin(start->members.count, PATIENCE), candidates);
    }
    pool_free(scratch);
}

static Extent scaled(Extent extent, double effort)
{
    return (Extent){(long)((double)extent.entries * effort), (int)(extent.columns * effort)};
}

void sparsify(Pool *pool, const System *system, double effort, Candidates *candidates)
{
    const Candidate *starts[STARTS];
    int count = candidates_leading(candidates, system, starts, STARTS);
    for (int i = 0; i < count && starts[0]->members.count > SMALL_ENOUGH; i++) {
        search_around(pool, system, starts[i], scaled(NEAR, sqrt(effort)), sqrt(effort) * NEAR_WORK,
                      candidates);
    }
    const Candidate *best = candidates_best(candidates, system);
    if (best && best->members.count > SMALL_ENOUGH) {
        double share = effort * fmin(best->members.count / LARGE_CONFLICT, 1);
        search_around(pool, system, best, scaled(WIDE, effort), share * WIDE_WORK, candidates);
    }
}
