/* Mehrotra's predictor and corrector with Nesterov-Todd scaling (Vandenberghe, The CVXOPT linear
 * and quadratic cone program solvers, 2010, section 5). With λ = W·z = W⁻¹·s and ζ = -W·Δz, a step
 * is
 *
 *     [ P       (W⁻¹A)ᵀ ] [ Δx ]   [ -(Px + c - Aᵀz)        ]
 *     [ W⁻¹A    -I      ] [ ζ  ] = [ q - W⁻¹(Ax - h - s)    ]     λ∘q = σμ·e - λ∘λ - (correction)
 *
 * No iterate needs to be feasible, and a full step leaves only rounding in the residuals, which the
 * proof of a bound needs where variables are free. */
#include "solver/conic/conic.h"

#include "linalg/dense.h"
#include "linalg/sum.h"
#include "solver/conic/cone.h"
#include "solver/conic/conic_form.h"
#include "solver/interior/kkt.h"

#include <float.h>
#include <string.h>

enum { MOST_ITERATIONS = 120, MOST_IDLE_ITERATIONS = 8 };
static const double FRACTION_TO_BOUNDARY = 0.99;
/* An iteration is idle unless it cuts the distance or the primal residual to this share. */
static const double PROGRESS = 0.8;
/* The targets, as shares: the gap of the objective, and a residual of its terms. */
static const double GAP_TARGET = 1e-9, RESIDUAL_TARGET = 1e-13;
/* An objective below this, in the form's units, counts as 0. */
static const double LEAST_OBJECTIVE = 1e-5;
/* A run that stalls still offers its best iterate, if that is within this factor of the targets. */
static const double NEAR_ENOUGH = 1e4;
/* Multiplications in one factorisation, in doubles and in double-double arithmetic. */
static const double MOST_WORK = 1e11, MOST_PRECISE_WORK = 3e8;

/* Vectors of standard.size entries have x first, and then a value for each row. */
typedef struct ConicPath {
    ConicForm form;
    StandardForm scaled; /* with W⁻¹A in the place of A */
    KktSystem *kkt;
    int cone_count;
    Scaling *scalings; /* by block */
    double *x, *s, *z, *lambda;
    double *residuals, *weights, *right, *work;
    double *step;                         /* (Δx, ζ) */
    double *s_step, *scaled_s, *scaled_z; /* Δs, W⁻¹·Δs and W·Δz */
    double *targets;                      /* q */
    double mu, dual_size, primal_error;
} ConicPath;

static void unscale_all(const ConicPath *path, double *vector)
{
    for (int b = 0; b < path->form.blocks.count; b++) {
        Block block = path->form.blocks.items[b];
        if (!block.equality) {
            cone_unscale(&path->scalings[b], vector + block.first, block.size);
        }
    }
}

static bool factorise(ConicPath *path)
{
    SparseMatrix matrix = path->form.standard.matrix;
    for (int b = 0; b < path->form.blocks.count; b++) {
        Block block = path->form.blocks.items[b];
        if (block.equality) {
            continue;
        }
        Scaling *scaling = &path->scalings[b];
        if (!cone_set_scaling(scaling, path->s + block.first, path->z + block.first, block.size)) {
            return false;
        }
        int start = matrix.starts[path->scaled.columns + block.first];
        int width = sparse_count(matrix, path->scaled.columns + block.first);
        for (int k = start; k < start + width; k++) {
            for (int i = 0; i < block.size; i++) {
                path->work[i] = matrix.values[k + i * width];
            }
            cone_unscale(scaling, path->work, block.size);
            for (int i = 0; i < block.size; i++) {
                path->scaled.matrix.values[k + i * width] = path->work[i];
            }
        }
    }
    memcpy(path->lambda, path->s, path->form.rows * sizeof(double));
    unscale_all(path, path->lambda);
    return kkt_factorise(path->kkt, path->weights, 1);
}

/* Sets the residuals and μ. Returns the distance from a solution, as a multiple of the targets. */
static double measure(ConicPath *path, double constant)
{
    const StandardForm *form = &path->form.standard;
    int columns = form->columns, rows = path->form.rows;
    memcpy(path->work, path->x, columns * sizeof(double));
    memset(path->work + columns, 0, rows * sizeof(double));
    form_multiply(form, path->work, path->residuals);
    double objective = constant / form->objective_unit, gap = 0, primal = 0;
    for (int j = 0; j < columns; j++) {
        objective += path->x[j] * (form->cost[j] + path->residuals[j] / 2);
    }
    double length = largest_entry(path->x, columns);
    for (int i = 0; i < rows; i++) {
        path->work[columns + i] = -path->z[i];
    }
    form_multiply(form, path->work, path->residuals);
    for (int j = 0; j < columns; j++) {
        path->residuals[j] += form->cost[j];
    }
    for (int i = 0; i < rows; i++) {
        double *residual = &path->residuals[columns + i];
        *residual -= path->form.limits[i] + path->s[i];
        primal = fmax(primal, fabs(*residual) / (1 + length + fabs(path->form.limits[i])));
        gap += path->s[i] * path->z[i];
    }
    path->mu = gap / fmax(path->cone_count, 1);
    path->primal_error = primal;
    path->dual_size = fmax(largest_entry(path->z, rows), largest_entry(form->cost, columns));
    double dual = largest_entry(path->residuals, columns) / fmax(path->dual_size, LEAST_OBJECTIVE);
    return fmax(gap / fmax(fabs(objective), LEAST_OBJECTIVE) / GAP_TARGET,
                fmax(primal, dual) / RESIDUAL_TARGET);
}

/* Finds the step for the targets, and returns the longest that stays in the cones. */
static double find_step(ConicPath *path, double least_residual, double *error)
{
    int columns = path->scaled.columns, rows = path->form.rows;
    for (int k = 0; k < path->scaled.size; k++) {
        path->right[k] = -path->residuals[k];
    }
    unscale_all(path, path->right + columns);
    for (int i = 0; i < rows; i++) {
        path->right[columns + i] += path->targets[i];
    }
    Accuracy accuracy = {
        fmax(1e-3 * largest_entry(path->residuals, columns),
             0.1 * least_residual * path->dual_size + DBL_MIN),
        fmax(1e-3 * fmin(largest_entry(path->residuals + columns, rows), sqrt(path->mu)),
             RESIDUAL_TARGET)};
    *error = kkt_solve(path->kkt, path->right, path->step, accuracy);
    memcpy(path->right, path->step, columns * sizeof(double));
    memset(path->right + columns, 0, rows * sizeof(double));
    form_multiply(&path->form.standard, path->right, path->work);
    for (int i = 0; i < rows; i++) {
        bool equality = path->weights[columns + i] == 0;
        path->s_step[i] = equality ? 0 : path->work[columns + i] + path->residuals[columns + i];
        path->scaled_s[i] = path->s_step[i];
        path->scaled_z[i] = -path->step[columns + i];
    }
    unscale_all(path, path->scaled_s);
    double longest = INFINITY;
    for (int b = 0; b < path->form.blocks.count; b++) {
        Block block = path->form.blocks.items[b];
        const double *lambda = path->lambda + block.first;
        if (!block.equality) {
            longest = fmin(
                longest, fmin(cone_longest_step(lambda, path->scaled_s + block.first, block.size),
                              cone_longest_step(lambda, path->scaled_z + block.first, block.size)));
        }
    }
    return longest;
}

static void set_corrector_targets(ConicPath *path, double centring)
{
    memset(path->targets, 0, path->form.rows * sizeof(double));
    for (int b = 0; b < path->form.blocks.count; b++) {
        Block block = path->form.blocks.items[b];
        double *target = path->targets + block.first;
        const double *lambda = path->lambda + block.first;
        if (!block.equality) {
            target[0] = centring * path->mu;
            cone_add_product(target, -1, lambda, lambda, block.size);
            cone_add_product(target, -1, path->scaled_s + block.first, path->scaled_z + block.first,
                             block.size);
            cone_divide(target, lambda, block.size);
        }
    }
}

static void take_step(ConicPath *path, double length)
{
    unscale_all(path, path->scaled_z);
    dense_add(path->x, length, path->step, path->scaled.columns);
    dense_add(path->s, length, path->s_step, path->form.rows);
    dense_add(path->z, length, path->scaled_z, path->form.rows);
}

static bool advance(ConicPath *path)
{
    static const double LARGE_ERROR = 1e2;
    if (!factorise(path)) {
        return false;
    }
    for (int i = 0; i < path->form.rows; i++) {
        path->targets[i] = -path->lambda[i];
    }
    double error, predicted = find_step(path, RESIDUAL_TARGET, &error);
    if (!(error < LARGE_ERROR) && kkt_use_double_double(path->kkt, MOST_PRECISE_WORK)) {
        return advance(path);
    }
    set_corrector_targets(path, pow(1 - fmin(predicted, 1), 3));
    double length = fmin(1, FRACTION_TO_BOUNDARY * find_step(path, RESIDUAL_TARGET, &error));
    take_step(path, length);
    return length > 0;
}

/* Steps that only remove the residuals. Each leaves an error in proportion to itself, so at the end
 * a variable's dual equation holds to the rounding of its own terms, however small they are. */
static void polish(ConicPath *path)
{
    enum { POLISHING_STEPS = 3 };
    memset(path->targets, 0, path->form.rows * sizeof(double));
    for (int k = 0; k < POLISHING_STEPS && (k > 0 || factorise(path)); k++) {
        double error;
        measure(path, 0);
        if (!(find_step(path, DBL_EPSILON * DBL_EPSILON, &error) >= 1)) {
            return;
        }
        take_step(path, 1);
    }
}

/* Adds the same multiple of e to every block, so that all lie well inside their cones. */
static void move_inside(const ConicPath *path, double *vector)
{
    double shift = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (int b = 0; b < path->form.blocks.count; b++) {
            Block block = path->form.blocks.items[b];
            if (!block.equality && pass == 0) {
                shift = fmax(shift, -cone_depth(vector + block.first, block.size));
            } else if (!block.equality) {
                vector[block.first] += 1 + 1.5 * shift;
            }
        }
    }
}

/* The least ‖s‖ and the least ‖z‖ that satisfy the equations, each moved into the cones. */
static bool start(ConicPath *path)
{
    static const Accuracy ROUGH = {1e-6, 1e-6};
    int columns = path->scaled.columns, rows = path->form.rows;
    if (!kkt_factorise(path->kkt, path->weights, 1e2)) {
        return false;
    }
    memcpy(path->right + columns, path->form.limits, rows * sizeof(double));
    kkt_solve(path->kkt, path->right, path->step, ROUGH);
    memcpy(path->x, path->step, columns * sizeof(double));
    for (int i = 0; i < rows; i++) {
        path->s[i] = -path->weights[columns + i] * path->step[columns + i];
        path->right[columns + i] = 0;
    }
    memcpy(path->right, path->scaled.cost, columns * sizeof(double));
    kkt_solve(path->kkt, path->right, path->step, ROUGH);
    memcpy(path->z, path->step + columns, rows * sizeof(double));
    move_inside(path, path->s);
    move_inside(path, path->z);
    return true;
}

static ConicPath *path_new(Pool *pool, const Program *program, ConeList cones, Watch *watch)
{
    ConicPath *path = NEW(pool, ConicPath, 1);
    path->form = conic_form_new(pool, program, cones);
    StandardForm *scaled = &path->scaled;
    *scaled = path->form.standard;
    scaled->matrix.values =
        COPY(pool, double, scaled->matrix.values, scaled->matrix.starts[scaled->size]);
    double **vectors[] = {&path->x,         &path->s,       &path->z,        &path->lambda,
                          &path->residuals, &path->weights, &path->right,    &path->work,
                          &path->step,      &path->s_step,  &path->scaled_s, &path->scaled_z,
                          &path->targets};
    for (int k = 0; k < LENGTH(vectors); k++) {
        *vectors[k] = NEW(pool, double, scaled->size);
    }
    double *points = NEW(pool, double, path->form.rows);
    path->scalings = NEW(pool, Scaling, path->form.blocks.count);
    for (int b = 0; b < path->form.blocks.count; b++) {
        Block block = path->form.blocks.items[b];
        path->scalings[b].point = points + block.first;
        path->cone_count += !block.equality;
        for (int i = block.first; !block.equality && i < block.first + block.size; i++) {
            path->weights[scaled->columns + i] = -1;
        }
    }
    path->kkt = kkt_new(pool, scaled, MOST_WORK, watch);
    return path->kkt && start(path) ? path : NULL;
}

Solution conic_solve(Pool *pool, const Program *program, ConeList cones, double constant,
                     Watch *watch)
{
    Pool *scratch = pool_new(pool);
    ConicPath *path = path_new(scratch, program, cones, watch);
    Solution solution = {0};
    struct {
        double *x, *s, *z;
    } kept = {0}; /* the best iterate */
    double best = INFINITY, least_error = INFINITY;
    int iterations = 0;
    for (int idle = 0; path && iterations < MOST_ITERATIONS; iterations++) {
        double distance = measure(path, constant);
        bool nearer =
            path->primal_error > RESIDUAL_TARGET && path->primal_error < PROGRESS * least_error;
        idle = distance < PROGRESS * best || nearer ? 0 : idle + 1;
        least_error = nearer ? path->primal_error : least_error;
        if (distance < fmin(best, NEAR_ENOUGH)) {
            int size = path->scaled.size;
            kept.x = COPY(scratch, double, path->x, size);
            kept.s = COPY(scratch, double, path->s, size);
            kept.z = COPY(scratch, double, path->z, size);
        }
        best = fmin(best, distance);
        if (!(distance > 1) || idle > MOST_IDLE_ITERATIONS || !advance(path)) {
            break;
        }
    }
    if (kept.x) {
        path->x = kept.x;
        path->s = kept.s;
        path->z = kept.z;
        polish(path);
        solution = conic_form_unscale(pool, &path->form, program, path->x, path->z);
    }
    solution.iterations = iterations;
    pool_free(scratch);
    return solution;
}
