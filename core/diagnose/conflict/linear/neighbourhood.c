/* Most conflicts are local, and any infeasible part proves the whole infeasible. FISTA (Beck and
 * Teboulle, 2009) minimises Σ violation², and the simplex method solves the rows around the
 * violations that remain. */
#include "diagnose/conflict/linear/region.h"
#include "diagnose/conflict/linear/routes.h"
#include "solver/simplex/simplex.h"

#include <limits.h>
#include <math.h>

/* Each round doubles the steps of the descent and the size of the neighbourhoods. */
enum { ROUNDS = 5, FIRST_STEPS = 25, FIRST_SIZE = 1000, NEIGHBOURHOODS_PER_ROUND = 3 };
/* The simplex method's time goes with the square of a neighbourhood's size. Up to this many times
 * the system's size, that is a small part of solving the whole. */
static const double WORTHWHILE_SQUARE = 100;
/* Where rows are this long on average, few fit in a neighbourhood, and each step of the descent is
 * as dear as many pivots. Such a system gets only the first rounds. */
enum { DENSE_ROW = 10, FIRST_ROUNDS = 1 };

typedef struct Fista {
    const LinearSystem *system;
    double *x, *ahead; /* the point, and where its momentum leads */
    double *step_sizes, *gradient;
    double *violations; /* each row's scaled violation */
    int steps_since_restart;
} Fista;

static double clamp(double value, double lower, double upper)
{
    return value < lower ? lower : value > upper ? upper : value;
}

static Fista fista_new(Pool *pool, const LinearSystem *system)
{
    int columns = system->column_count;
    Fista fista = {
        .system = system,
        .x = NEW(pool, double, columns),
        .ahead = NEW(pool, double, columns),
        .step_sizes = NEW(pool, double, columns),
        .gradient = NEW(pool, double, columns),
        .violations = NEW(pool, double, system->row_count),
    };
    /* The sums along the rows of |A|'|A| bound the curvature. */
    for (int i = 0; i < system->row_count; i++) {
        const Row *row = &system->rows[i];
        double length = 0;
        for (int k = 0; k < row->term_count; k++) {
            length +=
                fabs(row->terms[k].coefficient) * system->column_scales[row->terms[k].variable];
        }
        length *= system->row_scales[i] * system->row_scales[i];
        for (int k = 0; k < row->term_count; k++) {
            fista.step_sizes[row->terms[k].variable] += fabs(row->terms[k].coefficient) * length;
        }
    }
    for (int j = 0; j < columns; j++) {
        double curvature = fista.step_sizes[j] / system->column_scales[j];
        fista.step_sizes[j] = curvature > 0 ? 1 / curvature : 0;
        fista.x[j] = clamp(0, system->columns[j].lower, system->columns[j].upper);
        fista.ahead[j] = fista.x[j];
    }
    return fista;
}

/* One step of FISTA, with a restart when the momentum leads uphill. */
static void fista_step(Fista *fista)
{
    const LinearSystem *system = fista->system;
    for (int i = 0; i < system->row_count; i++) {
        const Row *row = &system->rows[i];
        double value = 0;
        for (int k = 0; k < row->term_count; k++) {
            value += row->terms[k].coefficient * fista->ahead[row->terms[k].variable];
        }
        double violation = (value - clamp(value, row->lower, row->upper)) * system->row_scales[i];
        fista->violations[i] = fabs(violation);
        double pull = violation * system->row_scales[i];
        for (int k = 0; pull != 0 && k < row->term_count; k++) {
            fista->gradient[row->terms[k].variable] += pull * row->terms[k].coefficient;
        }
    }
    double momentum = fista->steps_since_restart / (fista->steps_since_restart + 3.0);
    double slope = 0;
    for (int j = 0; j < system->column_count; j++) {
        double next = clamp(fista->ahead[j] - fista->step_sizes[j] * fista->gradient[j],
                            system->columns[j].lower, system->columns[j].upper);
        slope += fista->gradient[j] * (next - fista->x[j]);
        fista->ahead[j] = next + momentum * (next - fista->x[j]);
        fista->x[j] = next;
        fista->gradient[j] = 0;
    }
    fista->steps_since_restart = slope > 0 ? 0 : fista->steps_since_restart + 1;
}

/* The most violated row that is short enough to start a neighbourhood, or -1. */
static int most_violated(const Fista *fista, long size)
{
    int best = -1;
    for (int i = 0; i < fista->system->row_count; i++) {
        if (fista->violations[i] > (best < 0 ? 0 : fista->violations[best]) &&
            fista->system->rows[i].term_count < size) {
            best = i;
        }
    }
    return best;
}

static bool has_conflict(Pool *pool, const LinearSystem *system, IntList rows,
                         Candidates *candidates)
{
    Subsystem part = subsystem_of(pool, system, rows);
    Solution solution = simplex_solve(simplex_new(pool, &part.program),
                                      (SimplexOptions){.refined = true}, system->watch);
    const Candidate *found =
        solution.outcome == OUTCOME_INFEASIBLE
            ? candidates_offer_duals(candidates, system, &part, solution.row_duals)
            : NULL;
    return found && found->decisive;
}

/* A round that finds a conflict goes on for as long as it finds more. */
static bool search_round(Pool *pool, Fista *fista, long size, bool all, Candidates *candidates)
{
    const LinearSystem *system = fista->system;
    bool found = false;
    for (int misses = 0, seed; misses < NEIGHBOURHOODS_PER_ROUND && (all || !found) &&
                               (seed = most_violated(fista, size)) >= 0;) {
        Pool *scratch = pool_new(pool);
        IntList rows = grow_region(scratch, system, (IntList){&seed, 1, 1}, fista->violations,
                                   (RegionSize){size, INT_MAX});
        bool infeasible = has_conflict(scratch, system, rows, candidates);
        found |= infeasible;
        misses += !infeasible;
        for (int i = 0; i < rows.count; i++) {
            fista->violations[rows.items[i]] = 0;
        }
        pool_free(scratch);
    }
    return found;
}

void search_neighbourhoods(Pool *pool, const LinearSystem *system, bool all, Candidates *candidates)
{
    double largest = sqrt(WORTHWHILE_SQUARE * (double)(system->nonzeros + system->row_count));
    Pool *scratch = pool_new(pool);
    Fista fista = fista_new(scratch, system);
    bool found = false, is_dense = system->nonzeros > (long)DENSE_ROW * system->row_count;
    for (int round = 0; round < ROUNDS && !found && FIRST_SIZE << round <= largest &&
                        (round < FIRST_ROUNDS || !is_dense);
         round++) {
        for (int step = 0;
             step < FIRST_STEPS << round && !watch_stopped(system->watch, SEARCH_STAGE); step++) {
            fista_step(&fista);
        }
        found = search_round(scratch, &fista, FIRST_SIZE << round, all, candidates);
    }
    pool_free(scratch);
}
