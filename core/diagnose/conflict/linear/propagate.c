/* Bound propagation with conflict analysis (Achterberg, 2007). A row Σ a·x <= b with a_j > 0 gives
 * x_j <= (b - min Σ other terms) / a_j. A contradiction is traced back to Farkas multipliers. */
#include "diagnose/conflict/linear/routes.h"

#include <math.h>

/* Bounds can creep for ever, so a new one must gain this share of the range or of its own size. */
static const double LEAST_GAIN = 1e-3;
enum { WORK_PER_NONZERO = 30, BASE_WORK = 20000, WORK_BETWEEN_LOOKS = 200000 };
enum { ORIGINAL = -1 };

/* A bound that a row implied. Like the others here it is kept as sign · x <= limit. */
typedef struct Inference {
    int variable;
    slt_side side;
    double limit;
    int earlier; /* the inference that it replaced, or ORIGINAL */
    int row;
    double row_weight; /* on the row, for one unit of this bound */
    double weight;     /* on this bound, while a contradiction is traced */
} Inference;

typedef struct Propagation {
    Pool *pool;
    const LinearSystem *system;
    Candidates *candidates;
    double (*limits)[2];
    int (*latest)[2];
    LIST(Inference) trail;
    IntList queue;
    bool *withheld; /* rows that are in the queue, or already contradicted */
    long work;
    /* For tracing. */
    Heap latest_first;
    TermList weights;
} Propagation;

static double original_limit(const LinearSystem *system, int variable, slt_side side)
{
    return side == SLT_UPPER ? system->columns[variable].upper : -system->columns[variable].lower;
}

/* The bound at which a term is least. */
static slt_side least_side(double coefficient)
{
    return coefficient > 0 ? SLT_LOWER : SLT_UPPER;
}

/* Adds a row to the sum, and with it the inferences before `time` that bounded its other terms. */
static void add_reason(Propagation *state, int row_index, double weight, int time, int bounded)
{
    int *place = &state->system->row_marks[row_index]; /* in the weights, from 1 */
    if (*place == 0) {
        PUSH(state->pool, state->weights, (Term){row_index, 0});
        *place = state->weights.count;
    }
    state->weights.items[*place - 1].coefficient += weight;
    const Row *row = &state->system->rows[row_index];
    for (int k = 0; k < row->term_count; k++) {
        Term term = row->terms[k];
        int used = state->latest[term.variable][least_side(weight * term.coefficient)];
        for (; used >= time; used = state->trail.items[used].earlier) {
            state->work++;
        }
        if (used != ORIGINAL && term.variable != bounded) {
            if (state->trail.items[used].weight == 0) {
                heap_push(&state->latest_first, -used, used);
            }
            state->trail.items[used].weight += fabs(weight * term.coefficient);
        }
    }
    state->work += row->term_count;
}

static void trace_contradiction(Propagation *state, int row, double sign, double excess)
{
    state->weights.count = 0;
    add_reason(state, row, sign, state->trail.count, -1);
    while (state->latest_first.count > 0) {
        int time = heap_pop(&state->latest_first).index;
        Inference step = state->trail.items[time];
        state->trail.items[time].weight = 0;
        /* Where the excess can spare it, the original bound does without a chain of reasons. */
        double loss =
            step.weight * (original_limit(state->system, step.variable, step.side) - step.limit);
        if (loss < excess / 2) {
            excess -= loss;
        } else {
            add_reason(state, step.row, step.weight * step.row_weight, time, step.variable);
        }
    }
    for (int i = 0; i < state->weights.count; i++) {
        state->system->row_marks[state->weights.items[i].variable] = 0;
    }
    candidates_offer(state->candidates, state->system, state->weights);
}

static void enqueue(Propagation *state, int row)
{
    if (!state->withheld[row] && row_is_live(&state->system->rows[row])) {
        state->withheld[row] = true;
        PUSH(state->pool, state->queue, row);
    }
}

static void infer(Propagation *state, Inference step)
{
    double *limits = state->limits[step.variable];
    double range = step.limit + limits[!step.side];
    double gain = limits[step.side] - step.limit;
    if (!isfinite(step.limit) ||
        !(gain > LEAST_GAIN * (isfinite(range) ? range : fabs(step.limit))) || gain <= 0) {
        return;
    }
    step.earlier = state->latest[step.variable][step.side];
    state->latest[step.variable][step.side] = state->trail.count;
    limits[step.side] = step.limit;
    PUSH(state->pool, state->trail, step);
    const int *starts = &state->system->by_column.starts[step.variable];
    for (int k = starts[0]; k < starts[1]; k++) {
        enqueue(state, state->system->by_column.indices[k]);
    }
    state->work += starts[1] - starts[0];
}

/* Works on sign · row <= limit. False if the bounds contradict it. */
static bool propagate_side(Propagation *state, int index, double sign, double limit)
{
    const Row *row = &state->system->rows[index];
    double room = limit; /* above the least value of the terms that have one */
    int unbounded = 0;
    state->work += 1 + row->term_count;
    for (int k = 0; k < row->term_count && unbounded < 2; k++) {
        double coefficient = sign * row->terms[k].coefficient;
        double bound = state->limits[row->terms[k].variable][least_side(coefficient)];
        unbounded += bound == INFINITY;
        room += bound == INFINITY ? 0 : fabs(coefficient) * bound;
    }
    if (unbounded == 0 && room < 0) {
        trace_contradiction(state, index, sign, -room);
        return false;
    }
    for (int k = 0; k < row->term_count && unbounded < 2; k++) {
        double coefficient = sign * row->terms[k].coefficient;
        double bound = state->limits[row->terms[k].variable][least_side(coefficient)];
        if (unbounded == 0 || bound == INFINITY) {
            infer(state, (Inference){
                             .variable = row->terms[k].variable,
                             .side = least_side(-coefficient),
                             .limit = room / fabs(coefficient) - (unbounded ? 0 : bound),
                             .row = index,
                             .row_weight = sign / fabs(coefficient),
                         });
        }
    }
    return true;
}

void propagate_bounds(Pool *pool, const LinearSystem *system, Candidates *candidates)
{
    Pool *scratch = pool_new(pool);
    Propagation state = {
        .pool = scratch,
        .system = system,
        .candidates = candidates,
        .limits = pool_alloc(scratch, system->column_count, sizeof *state.limits),
        .latest = pool_alloc(scratch, system->column_count, sizeof *state.latest),
        .withheld = NEW(scratch, bool, system->row_count),
        .latest_first.pool = scratch,
    };
    for (int j = 0; j < system->column_count; j++) {
        for (slt_side side = SLT_LOWER; side <= SLT_UPPER; side++) {
            state.limits[j][side] = original_limit(system, j, side);
            state.latest[j][side] = ORIGINAL;
        }
    }
    for (int i = 0; i < system->row_count; i++) {
        enqueue(&state, i);
    }
    long budget = BASE_WORK + WORK_PER_NONZERO * (system->nonzeros + system->row_count);
    long next_look = WORK_BETWEEN_LOOKS;
    for (int head = 0; head < state.queue.count && state.work < budget; head++) {
        int i = state.queue.items[head];
        const Row *row = &system->rows[i];
        bool holds = (row->upper == INFINITY || propagate_side(&state, i, 1, row->upper)) &&
                     (row->lower == -INFINITY || propagate_side(&state, i, -1, -row->lower));
        state.withheld[i] = !holds;
        if (state.work >= next_look) {
            next_look = state.work + WORK_BETWEEN_LOOKS;
            budget = watch_stopped(system->watch, SEARCH_STAGE) ? 0 : budget;
        }
    }
    pool_free(scratch);
}
