/* The dual active-set method of Goldfarb and Idnani (1983), extended to epigraph variables. Each
 * group keeps one active face as its reference, which stands for its ξ; the group's other active
 * faces enter the factors as differences from that one. So the reduced program is strictly convex,
 * and nearly parallel cuts give short but accurate normals. The multipliers are dual feasible
 * throughout, so repeated cuts, which are never violated, never enter. */
#include "solver/active_set/active_set.h"

#include "linalg/dense.h"
#include "solver/active_set/epigraph_form.h"

#include <math.h>
#include <string.h>

/* A face is violated if it exceeds this share of the magnitudes that make up its value. */
static const double VIOLATED = 4e-15;
/* A face that keeps coming back is cycling on noise: its tolerance then grows with each entry. */
static const int FREE_ENTRIES = 4;
static const double TOLERANCE_GROWTH = 4;
/* In a dependence, a share below this is noise and must not decide the ratio test. */
static const double NEGLIGIBLE_SHARE = 1e-11;
enum { LEAST_PASSES = 2, MOST_PASSES = 5, ITERATIONS_PER_FACE = 3, SPARE_FACES = 100, NONE = -1 };
/* In a large program several faces enter at once, the first time that they do. */
enum { COLUMNS_PER_ENTRY = 30, LARGEST_BLOCK = 32 };

typedef struct ActiveSet {
    EpigraphForm form;
    Cholesky metric;
    Orthogonal normals;
    int *members;    /* the face behind each column of the normals */
    int *references; /* of the groups */
    double tolerance;

    /* For each face. */
    bool *active;
    int *entries;
    double *multipliers, *changes, *lengths;
    double *tolerated; /* a violation that was found to be inconsistent rounding */

    double *x, *vector, *along, *residuals;
    double *heights, *height_magnitudes; /* of the references at x */
} ActiveSet;

static const Face *face_at(const ActiveSet *set, int index)
{
    return &set->form.faces.items[index];
}

static int reference_of(const ActiveSet *set, int index)
{
    int group = face_at(set, index)->group;
    return group == NO_GROUP ? NONE : set->references[group];
}

/* The active faces are the members and then the references. */
static int active_count(const ActiveSet *set)
{
    return set->normals.count + set->form.groups.count;
}

static int active_face(const ActiveSet *set, int i)
{
    return i < set->normals.count ? set->members[i] : set->references[i - set->normals.count];
}

static void measure_heights(ActiveSet *set)
{
    for (int g = 0; g < set->form.groups.count; g++) {
        set->heights[g] =
            face_value(face_at(set, set->references[g]), set->x, &set->height_magnitudes[g]);
    }
}

static double excess(const ActiveSet *set, int index, double *magnitude)
{
    const Face *face = face_at(set, index);
    double value = face_value(face, set->x, magnitude);
    if (face->group == NO_GROUP) {
        return value;
    }
    *magnitude += set->height_magnitudes[face->group];
    return value - set->heights[face->group];
}

/* Changes a face's entry, and its reference's the other way, so that the group's total stays. */
static void shift(const ActiveSet *set, double *values, int index, double amount)
{
    int reference = reference_of(set, index);
    values[index] += amount;
    if (reference != NONE) {
        values[reference] -= amount;
    }
}

/* Sets `residuals` for the members, and returns whether all are rounding noise. */
static bool measure_residuals(ActiveSet *set)
{
    bool settled = true;
    measure_heights(set);
    for (int i = 0; i < set->normals.count; i++) {
        double magnitude;
        set->residuals[i] = excess(set, set->members[i], &magnitude);
        settled = settled && fabs(set->residuals[i]) <= VIOLATED * magnitude;
    }
    return settled;
}

/* One Newton correction of x and of the multipliers, which `changes` holds meanwhile. */
static void correct(ActiveSet *set, bool from_zero)
{
    const EpigraphForm *form = &set->form;
    int count = set->normals.count;
    double *residual = set->vector;
    memcpy(residual, form->costs, sizeof(double) * (size_t)form->size);
    for (int i = 0; !from_zero && i < form->products.count; i++) {
        Product product = form->products.items[i];
        residual[product.first] += product.coefficient * set->x[product.second];
        residual[product.second] += product.coefficient * set->x[product.first];
    }
    for (int i = from_zero ? count : 0; i < active_count(set); i++) {
        face_add(face_at(set, active_face(set, i)), set->changes[active_face(set, i)], residual);
    }
    cholesky_forward(&set->metric, residual);
    memset(set->along, 0, sizeof(double) * (size_t)count);
    orthogonal_project(&set->normals, residual, set->along);
    if (count == form->size) {
        memset(residual, 0, sizeof(double) * (size_t)count);
    }
    orthogonal_forward(&set->normals, set->residuals);
    for (int i = 0; i < count; i++) {
        dense_add(residual, set->residuals[i], set->normals.q[i], form->size);
        set->along[i] = set->residuals[i] - set->along[i];
    }
    cholesky_backward(&set->metric, residual);
    dense_add(set->x, -1, residual, form->size);
    orthogonal_backward(&set->normals, set->along);
    for (int i = 0; i < count; i++) {
        shift(set, set->changes, set->members[i], set->along[i]);
    }
}

/* Minimises with the active faces as equalities. It starts afresh and refines, so that no error
 * builds up. Leaves that solution's multipliers in `changes`. */
static void solve_active(ActiveSet *set)
{
    int count = set->normals.count;
    memset(set->x, 0, sizeof(double) * (size_t)set->form.size);
    for (int i = 0; i < active_count(set); i++) {
        set->changes[active_face(set, i)] = i < count ? 0 : set->form.groups.items[i - count].cost;
    }
    for (int pass = 0;; pass++) {
        bool settled = measure_residuals(set);
        if (pass == MOST_PASSES || (settled && pass >= LEAST_PASSES)) {
            break;
        }
        correct(set, pass == 0);
    }
}

/* The first active face whose multiplier reaches 0 on the way `multipliers + length · changes`. */
static int ratio_test(const ActiveSet *set, double *length)
{
    int blocking = NONE;
    for (int i = 0; i < active_count(set); i++) {
        int index = active_face(set, i);
        if (set->changes[index] < 0 && !face_at(set, index)->equality) {
            double reach = fmax(set->multipliers[index], 0) / -set->changes[index];
            if (reach < *length) {
                *length = reach;
                blocking = index;
            }
        }
    }
    return blocking;
}

static void move_multipliers(ActiveSet *set, double length)
{
    for (int i = 0; i < active_count(set); i++) {
        set->multipliers[active_face(set, i)] += length * set->changes[active_face(set, i)];
    }
}

/* Moves the multipliers to those in `changes`, or until one is 0: then it returns that face. */
static int approach_solution(ActiveSet *set)
{
    double length = INFINITY;
    int blocking = NONE;
    for (int i = 0; i < active_count(set); i++) {
        int index = active_face(set, i);
        double now = fmax(set->multipliers[index], 0), target = set->changes[index];
        if (target < 0 && !face_at(set, index)->equality && now / (now - target) < length) {
            length = now / (now - target);
            blocking = index;
        }
    }
    for (int i = 0; i < active_count(set); i++) {
        double *multiplier = &set->multipliers[active_face(set, i)];
        double target = set->changes[active_face(set, i)];
        *multiplier = blocking == NONE ? target : *multiplier + length * (target - *multiplier);
    }
    return blocking;
}

static void remove_member(ActiveSet *set, int position)
{
    orthogonal_remove(&set->normals, position);
    memmove(set->members + position, set->members + position + 1,
            sizeof(int) * (size_t)(set->normals.count - position));
}

/* A reference hands over to the first member of its group, or else to `successor`. */
static void leave(ActiveSet *set, int index, int successor)
{
    int group = face_at(set, index)->group, position = NONE;
    bool is_reference = reference_of(set, index) == index;
    set->active[index] = false;
    set->multipliers[index] = 0;
    for (int i = 0; i < set->normals.count; i++) {
        int member = set->members[i];
        if (is_reference ? face_at(set, member)->group != group : member != index) {
            continue;
        }
        if (position == NONE) {
            position = i;
            successor = member;
        } else {
            orthogonal_subtract(&set->normals, i, position);
        }
    }
    if (position != NONE) {
        remove_member(set, position);
    }
    if (is_reference) {
        set->references[group] = successor;
        set->active[successor] = true;
    }
}

/* False if the face depends on the members: `along` then holds the combination. */
static bool try_append(ActiveSet *set, int index)
{
    int reference = reference_of(set, index);
    memset(set->vector, 0, sizeof(double) * (size_t)set->form.size);
    face_add(face_at(set, index), 1, set->vector);
    if (reference != NONE) {
        face_add(face_at(set, reference), -1, set->vector);
    }
    cholesky_forward(&set->metric, set->vector);
    if (!orthogonal_append(&set->normals, set->vector, set->along)) {
        return false;
    }
    set->members[set->normals.count - 1] = index;
    set->active[index] = true;
    return true;
}

/* Puts in `changes` the move of the multipliers that raises a dependent face's and keeps x. */
static void follow_dependence(ActiveSet *set, int index)
{
    double largest = 0, *shares = set->residuals;
    for (int i = 0; i < set->normals.count; i++) {
        const double *column = set->normals.r[i];
        shares[i] = fabs(set->along[i]) * sqrt(dense_dot(column, column, i + 1));
        largest = fmax(largest, shares[i]);
    }
    for (int i = 0; i < active_count(set); i++) {
        set->changes[active_face(set, i)] = 0;
    }
    set->changes[index] = 0;
    shift(set, set->changes, index, 1);
    for (int i = 0; i < set->normals.count; i++) {
        if (shares[i] > NEGLIGIBLE_SHARE * largest) {
            shift(set, set->changes, set->members[i], -set->along[i]);
        }
    }
}

/* Makes a violated face active. False if it contradicts the others: `changes` then proves it. */
static bool enter(ActiveSet *set, int index)
{
    set->entries[index]++;
    while (!set->active[index] && !try_append(set, index)) {
        follow_dependence(set, index);
        double length = INFINITY;
        int blocking = ratio_test(set, &length);
        if (blocking == NONE) {
            return false;
        }
        move_multipliers(set, length);
        set->multipliers[index] += length;
        leave(set, blocking, index);
    }
    return true;
}

typedef struct Violation {
    int face;
    double value, depth;
} Violation;

/* Lists the most violated faces, the deepest first, and returns their number. */
static int find_violations(const ActiveSet *set, Violation *worst, int room)
{
    int count = 0;
    for (int i = 0; i < set->form.faces.count; i++) {
        if (set->active[i]) {
            continue;
        }
        double magnitude, value = excess(set, i, &magnitude);
        if (value <= VIOLATED * magnitude + set->tolerated[i] ||
            (set->entries[i] > FREE_ENTRIES &&
             value <=
                 VIOLATED * magnitude * pow(TOLERANCE_GROWTH, set->entries[i] - FREE_ENTRIES))) {
            continue;
        }
        int reference = reference_of(set, i);
        double depth =
            value / (set->lengths[i] + (reference == NONE ? 0 : set->lengths[reference]));
        int place = count < room ? count++ : room;
        for (; place > 0 && worst[place - 1].depth < depth; place--) {
            worst[place] = worst[place - 1];
        }
        worst[place] = (Violation){i, value, depth};
    }
    return count;
}

/* Turns the multipliers into the Farkas ray that `enter` found. */
static void keep_ray(ActiveSet *set, int index)
{
    memset(set->multipliers, 0, sizeof(double) * (size_t)set->form.faces.count);
    move_multipliers(set, 1);
    set->multipliers[index] = 1;
}

static Outcome iterate(ActiveSet *set, long *iterations, Watch *watch)
{
    long limit = ITERATIONS_PER_FACE * (long)(set->form.faces.count + SPARE_FACES);
    for (; *iterations < limit && !watch_stopped(watch, "solving"); ++*iterations) {
        solve_active(set);
        if (!isfinite(dense_dot(set->x, set->x, set->form.size))) {
            break;
        }
        int blocking = approach_solution(set);
        if (blocking != NONE) {
            leave(set, blocking, NONE);
            continue;
        }
        Violation worst[LARGEST_BLOCK + 1];
        int block = 1 + set->form.size / COLUMNS_PER_ENTRY;
        int count = find_violations(set, worst, block < LARGEST_BLOCK ? block : LARGEST_BLOCK);
        if (count == 0) {
            return OUTCOME_OPTIMAL;
        }
        int index = worst[0].face;
        double violation = worst[0].value;
        if (enter(set, index)) {
            /* Newcomers have no multiplier yet, so they keep it dual feasible. */
            for (int i = 1; i < count; i++) {
                if (set->entries[worst[i].face] == 0) {
                    set->entries[worst[i].face] = 1;
                    try_append(set, worst[i].face);
                }
            }
        } else {
            if (violation > set->tolerance) {
                keep_ray(set, index);
                return OUTCOME_INFEASIBLE;
            }
            set->tolerated[index] = 2 * violation;
            shift(set, set->multipliers, index, -set->multipliers[index]);
        }
    }
    return OUTCOME_UNKNOWN;
}

/* Each group's reference is its face with the largest guessed multiplier, or else its highest. */
static bool choose_references(ActiveSet *set, const double *guesses)
{
    for (int g = 0; g < set->form.groups.count; g++) {
        set->references[g] = NONE;
    }
    for (int i = 0; i < set->form.faces.count; i++) {
        const Face *face = face_at(set, i);
        int rival = reference_of(set, i);
        if (face->group != NO_GROUP &&
            (rival == NONE || guesses[i] > guesses[rival] ||
             (guesses[i] == guesses[rival] && face->constant > face_at(set, rival)->constant))) {
            set->references[face->group] = i;
        }
    }
    for (int g = 0; g < set->form.groups.count; g++) {
        if (set->references[g] == NONE) {
            return false;
        }
        set->active[set->references[g]] = true;
        set->multipliers[set->references[g]] = set->form.groups.items[g].cost;
    }
    return true;
}

static bool start(Pool *pool, ActiveSet *set, const Solution *warm, Watch *watch)
{
    const EpigraphForm *form = &set->form;
    double *guesses = NEW(pool, double, form->faces.count);
    double *totals = NEW(pool, double, form->groups.count);
    for (int i = 0; warm && i < form->faces.count; i++) {
        guesses[i] = fmax(face_multiplier(face_at(set, i), warm), 0);
        if (face_at(set, i)->group != NO_GROUP) {
            totals[face_at(set, i)->group] += guesses[i];
        }
    }
    if (!choose_references(set, guesses)) {
        return false;
    }
    for (int i = 0; i < form->faces.count; i++) {
        const Face *face = face_at(set, i);
        if (face->equality && face->sign > 0 && !watch_stopped(watch, "solving")) {
            try_append(set, i);
        }
    }
    for (int i = 0; i < form->faces.count; i++) {
        int group = face_at(set, i)->group;
        if (guesses[i] > 0 && !set->active[i] && !face_at(set, i)->equality &&
            !watch_stopped(watch, "solving") && try_append(set, i)) {
            double scale = group == NO_GROUP ? 1 : form->groups.items[group].cost / totals[group];
            shift(set, set->multipliers, i, scale * guesses[i]);
        }
    }
    return true;
}

/* The faces' lengths in the metric's diagonal, by which violations are compared. */
static double *face_lengths(Pool *pool, const EpigraphForm *form)
{
    double *diagonal = NEW(pool, double, form->size);
    for (int i = 0; i < form->products.count; i++) {
        Product product = form->products.items[i];
        diagonal[product.first] += product.first == product.second ? product.coefficient : 0;
    }
    double *lengths = NEW(pool, double, form->faces.count);
    for (int i = 0; i < form->faces.count; i++) {
        const Face *face = &form->faces.items[i];
        for (int t = 0; t < face->term_count; t++) {
            Term term = face->terms[t];
            lengths[i] += term.coefficient * term.coefficient / diagonal[term.variable];
        }
        lengths[i] = sqrt(lengths[i]);
    }
    return lengths;
}

static ActiveSet active_set_new(Pool *pool, const Program *program, double tolerance)
{
    EpigraphForm form = epigraph_form_of(pool, program);
    return (ActiveSet){
        .form = form,
        .normals = orthogonal_new(pool, form.size),
        .members = NEW(pool, int, form.size),
        .references = NEW(pool, int, form.groups.count),
        .tolerance = tolerance,
        .active = NEW(pool, bool, form.faces.count),
        .entries = NEW(pool, int, form.faces.count),
        .multipliers = NEW(pool, double, form.faces.count),
        .changes = NEW(pool, double, form.faces.count),
        .lengths = face_lengths(pool, &form),
        .tolerated = NEW(pool, double, form.faces.count),
        .x = NEW(pool, double, form.size),
        .vector = NEW(pool, double, form.size),
        .along = NEW(pool, double, form.size),
        .residuals = NEW(pool, double, form.size),
        .heights = NEW(pool, double, form.groups.count),
        .height_magnitudes = NEW(pool, double, form.groups.count),
    };
}

Solution active_set_solve(Pool *pool, const Program *program, const Solution *warm,
                          double tolerance, Watch *watch)
{
    Pool *scratch = pool_new(pool);
    ActiveSet set = active_set_new(scratch, program, tolerance);
    Solution solution = {.outcome = OUTCOME_UNKNOWN};
    long iterations = 0;
    if (cholesky_factor(scratch, &set.metric, set.form.size, &set.form.products, watch) &&
        start(scratch, &set, warm, watch)) {
        Outcome outcome = iterate(&set, &iterations, watch);
        if (outcome != OUTCOME_UNKNOWN) {
            solution =
                epigraph_solution(pool, program, &set.form,
                                  outcome == OUTCOME_OPTIMAL ? set.x : NULL, set.multipliers);
        }
    }
    solution.iterations = iterations;
    pool_free(scratch);
    return solution;
}
