#include "diagnose/cause/check/edited_system.h"

#include "tolerances.h"

#include <math.h>

/* The rays that refuted most lately are kept. */
enum { MOST_RAYS = 64 };
static const double ENTRY_WORK = 15;

EditedSystem edited_system_new(Pool *pool, const Model *model, const Job *job)
{
    return (EditedSystem){
        .pool = pool,
        .system = system_of_model(pool, model, job->watch),
        .tolerance = job->settings.feasibility_tolerance,
        .sums = NEW(pool, Sum, model->info.variable_count),
    };
}

static Row range_of(const LinearSystem *system, slt_kind kind, int index)
{
    return kind == SLT_CONSTRAINT ? system->rows[index]
                                  : (Row){.lower = system->columns[index].lower,
                                          .upper = system->columns[index].upper};
}

static void set_range(LinearSystem *system, Edit edit, Row row)
{
    if (edit.kind == SLT_CONSTRAINT) {
        system->rows[edit.index] = row;
    } else {
        system->columns[edit.index] = (Column){row.lower, row.upper, 0};
    }
}

static Row edited_range(const EditedSystem *edited, Edit edit, Row row)
{
    const Constraint *rows = edited->system->model->constraints;
    if (edit.kind == SLT_CONSTRAINT &&
        (edit.body || !rows[edit.index].linear || !constraint_binds(&rows[edit.index]))) {
        return (Row){.lower = -INFINITY, .upper = INFINITY};
    }
    row.lower = isnan(edit.lower) ? row.lower : edit.lower;
    row.upper = isnan(edit.upper) ? row.upper : edit.upper;
    if (edit.term.variable >= 0) {
        const Term *before = row.terms;
        bool owned = before != edited->system->model->bodies[edit.index].terms;
        row.terms = terms_with(edited->edit_pool, before, owned, &row.term_count, edit.term);
        watch_charge(edited->system->watch, row.terms == before ? 0 : ENTRY_WORK * row.term_count);
    }
    return row;
}

void system_set_edits(EditedSystem *edited, EditList edits)
{
    for (int k = edited->edits.count - 1; k >= 0; k--) {
        set_range(edited->system, edited->edits.items[k], edited->replaced[k]);
    }
    pool_free(edited->edit_pool);
    edited->edit_pool = NULL;
    Pool *pool = edited->edit_pool = pool_new(edited->pool);
    edited->edits = edits_joined(pool, edits, (EditList){0});
    edited->replaced = NEW(pool, Row, edits.count);
    for (int k = 0; k < edits.count; k++) {
        Edit edit = edits.items[k];
        edited->replaced[k] = range_of(edited->system, edit.kind, edit.index);
        set_range(edited->system, edit, edited_range(edited, edit, edited->replaced[k]));
    }
    watch_charge(edited->system->watch, ENTRY_WORK * edits.count);
}

/* ---- Rays ---- */

static void move_to_front(EditedSystem *edited, int position)
{
    TermList ray = edited->rays.items[position];
    for (; position > 0; position--) {
        edited->rays.items[position] = edited->rays.items[position - 1];
    }
    edited->rays.items[0] = ray;
}

static void add_ray(EditedSystem *edited, TermList ray)
{
    if (edited->rays.count == MOST_RAYS) {
        pool_release(edited->rays.items[--edited->rays.count].items);
    }
    PUSH(edited->pool, edited->rays, ray);
    move_to_front(edited, edited->rays.count - 1);
}

void system_learn_conflict(EditedSystem *edited, const slt_conflict *conflict)
{
    TermList ray = {0};
    for (int m = 0; m < conflict->member_count; m++) {
        Member member = conflict->members[m];
        if (member.kind == SLT_CONSTRAINT && member.multiplier > 0) {
            PUSH(edited->pool, ray,
                 (Term){member.index, side_sign(member.side) * member.multiplier});
        }
    }
    add_ray(edited, ray);
}

void system_learn_ray(EditedSystem *edited, const Subsystem *part, const double *row_duals)
{
    TermList ray = {0};
    for (int i = 0; i < part->rows.count; i++) {
        if (row_duals[i] != 0) {
            PUSH(edited->pool, ray, (Term){part->rows.items[i], -row_duals[i]});
        }
    }
    add_ray(edited, ray);
}

/* A ray's rows and the bounds that they need, added up. */
typedef struct Contradiction {
    Sum excess; /* -INFINITY if a side or bound is missing */
    double total;
    Member asked; /* receives its multiplier */
} Contradiction;

static void add_side(Contradiction *sum, const LinearSystem *system, slt_kind kind, int index,
                     double weight)
{
    Member member = {kind, weight > 0 ? SLT_UPPER : SLT_LOWER, index, NAN};
    sum_add(&sum->excess, -weight * *system_limit(system, member));
    sum->total += fabs(weight);
    if (kind == sum->asked.kind && index == sum->asked.index && member.side == sum->asked.side) {
        sum->asked.multiplier = fabs(weight);
    }
}

static Contradiction add_up(EditedSystem *edited, TermList ray, Member asked)
{
    const LinearSystem *system = edited->system;
    Contradiction sum = {.asked = asked};
    sum.asked.multiplier = 0;
    for (int k = 0; k < ray.count; k++) {
        Term weight = ray.items[k];
        Row row = system->rows[weight.variable];
        add_side(&sum, system, SLT_CONSTRAINT, weight.variable, weight.coefficient);
        combination_add(edited->sums, weight.coefficient, row.terms, row.term_count);
        watch_charge(edited->system->watch, ENTRY_WORK * (1 + row.term_count));
    }
    for (int k = 0; k < ray.count; k++) {
        Row row = system->rows[ray.items[k].variable];
        for (int t = 0; t < row.term_count; t++) {
            Sum *left = &edited->sums[row.terms[t].variable];
            if (!sum_cancels(*left, CANCELLATION_TOLERANCE)) {
                add_side(&sum, system, SLT_BOUND, row.terms[t].variable, -(double)left->value);
            }
            *left = (Sum){0};
        }
    }
    return sum;
}

bool system_is_refuted(EditedSystem *edited)
{
    for (int r = 0; r < edited->rays.count; r++) {
        Contradiction sum = add_up(edited, edited->rays.items[r], (Member){.index = -1});
        if (sum.excess.value > edited->tolerance * sum.total &&
            !sum_cancels(sum.excess, SURE_EXCESS)) {
            move_to_front(edited, r);
            return true;
        }
    }
    return false;
}

double system_least_move(EditedSystem *edited, Member side)
{
    Member other = {side.kind, side.side == SLT_UPPER ? SLT_LOWER : SLT_UPPER, side.index, NAN};
    double move = fmax(0, side_sign(side.side) * (*system_limit(edited->system, other) -
                                                  *system_limit(edited->system, side)));
    for (int r = 0; r < edited->rays.count; r++) {
        Contradiction sum = add_up(edited, edited->rays.items[r], side);
        if (sum.asked.multiplier > 0) {
            move = fmax(move, (double)sum.excess.value / sum.asked.multiplier);
        }
    }
    return move;
}

/* ---- The point ---- */

static bool is_violated(EditedSystem *edited, Member member)
{
    Row row = range_of(edited->system, member.kind, member.index);
    Sum activity = member.kind == SLT_BOUND
                       ? row_activity(&(Term){member.index, 1}, 1, edited->point)
                       : row_activity(row.terms, row.term_count, edited->point);
    watch_charge(edited->system->watch, ENTRY_WORK * (1 + row.term_count));
    return activity_violation(activity, row.lower, row.upper) > edited->tolerance;
}

/* Marks the rows, and then the columns, that may be violated at x. */
static bool *suspect_lines(const EditedSystem *edited, const double *x)
{
    const LinearSystem *system = edited->system;
    SparseMatrix by_column = system->by_column;
    bool *lines = NEW(edited->pool, bool, system->row_count + system->column_count);
    for (int k = 0; k < edited->violated.count; k++) {
        Member member = edited->violated.items[k];
        lines[member.index + (member.kind == SLT_BOUND ? system->row_count : 0)] = true;
    }
    for (int k = 0; k < edited->edits.count; k++) {
        Edit edit = edited->edits.items[k];
        lines[edit.index + (edit.kind == SLT_BOUND ? system->row_count : 0)] = true;
    }
    for (int j = 0; j < system->column_count; j++) {
        if (x[j] != edited->point[j]) {
            lines[system->row_count + j] = true;
            for (int p = by_column.starts[j]; p < by_column.starts[j + 1]; p++) {
                lines[by_column.indices[p]] = true;
            }
        }
    }
    watch_charge(system->watch, ENTRY_WORK * system->column_count);
    return lines;
}

void system_set_point(EditedSystem *edited, const double *x)
{
    const LinearSystem *system = edited->system;
    bool *suspect = edited->point ? suspect_lines(edited, x) : NULL;
    edited->point = x;
    edited->violated.count = 0;
    for (int k = 0; k < system->row_count + system->column_count; k++) {
        bool row = k < system->row_count;
        Member member = {row ? SLT_CONSTRAINT : SLT_BOUND,
                         .index = row ? k : k - system->row_count};
        if ((!suspect || suspect[k]) && is_violated(edited, member)) {
            PUSH(edited->pool, edited->violated, member);
        }
    }
    pool_release(suspect);
    /* What the edits in force changed may be violated once they are taken back. */
    for (int k = 0; k < edited->edits.count; k++) {
        Edit edit = edited->edits.items[k];
        PUSH(edited->pool, edited->violated, (Member){edit.kind, .index = edit.index});
    }
}

MemberList system_violations(Pool *pool, EditedSystem *edited)
{
    MemberList violated = {0};
    for (int k = 0; k < edited->violated.count + edited->edits.count; k++) {
        const Edit *edit = k < edited->edits.count ? &edited->edits.items[k] : NULL;
        Member member = edit ? (Member){edit->kind, .index = edit->index}
                             : edited->violated.items[k - edited->edits.count];
        if (is_violated(edited, member)) {
            PUSH(pool, violated, member);
        }
    }
    return violated;
}
