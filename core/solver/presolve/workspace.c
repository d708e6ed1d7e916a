#include "solver/presolve/workspace.h"

#include <math.h>

/* A coefficient or a cost that falls to this share of its terms has cancelled. */
static const double CANCELLED = 1e-14;

static void touch(Reduction *work, int line)
{
    work->lines[line].changed = true;
    work->lines[line].stale |= line >= work->columns;
}

void add_nonzero(Reduction *work, int row, int column, double value)
{
    int place = work->nonzeros.count;
    Nonzero entry = {.line = {column, row}, .previous = {END, END}, .value = value};
    for (Axis axis = IN_COLUMN; axis <= IN_ROW; axis++) {
        PresolveLine *line = &work->lines[entry.line[axis]];
        entry.next[axis] = line->first;
        if (line->first != END) {
            work->nonzeros.items[line->first].previous[axis] = place;
        }
        line->first = place;
        line->count++;
    }
    PUSH(work->scratch, work->nonzeros, entry);
}

/* The entry keeps its own links, so a loop can go on from it. */
static void remove_nonzero(Reduction *work, const Nonzero *entry)
{
    Nonzero *all = work->nonzeros.items;
    for (Axis axis = IN_COLUMN; axis <= IN_ROW; axis++) {
        PresolveLine *line = &work->lines[entry->line[axis]];
        int next = entry->next[axis], previous = entry->previous[axis];
        *(previous == END ? &line->first : &all[previous].next[axis]) = next;
        if (next != END) {
            all[next].previous[axis] = previous;
        }
        line->count--;
        touch(work, entry->line[axis]);
    }
}

static Axis axis_of(const Reduction *work, int line)
{
    return line < work->columns ? IN_COLUMN : IN_ROW;
}

void remove_line(Reduction *work, int line)
{
    Axis axis = axis_of(work, line);
    FOR_NONZEROS (entry, work, line, axis) {
        remove_nonzero(work, entry);
    }
    work->lines[line].gone = true;
    work->changes++;
}

static SavedTerms save_terms(Reduction *work, int line, int except)
{
    int first = work->saved.count;
    Axis axis = axis_of(work, line);
    FOR_NONZEROS (entry, work, line, axis) {
        if (entry->line[!axis] != except) {
            PUSH(work->pool, work->saved, (Term){entry->line[!axis], entry->value});
        }
    }
    return (SavedTerms){first, work->saved.count - first};
}

void record_step(Reduction *work, StepKind kind, int row, int column, double factor)
{
    PresolveStep step = {.kind = kind, .row = row, .column = column, .factor = factor};
    if (row != END && kind != STEP_MERGE) {
        step.row_lower = work->lines[row].lower;
        step.row_upper = work->lines[row].upper;
        step.row_terms = save_terms(work, row, column);
    }
    if (column != END) {
        step.lower = work->lines[column].lower;
        step.upper = work->lines[column].upper;
        step.cost = work->lines[column].cost;
    }
    if (kind == STEP_FIX || kind == STEP_SUBSTITUTE) {
        step.column_terms = save_terms(work, column, row);
    }
    PUSH(work->pool, work->steps, step);
}

static double sum_or_zero(double first, double second)
{
    double sum = first + second;
    return isfinite(sum) && fabs(sum) <= CANCELLED * fabs(first) ? 0 : sum;
}

static void move_sides(PresolveLine *row, double lower_change, double upper_change)
{
    row->lower = sum_or_zero(row->lower, lower_change);
    row->upper = fmax(row->lower, sum_or_zero(row->upper, upper_change));
    row->rounding += PRESOLVE_ROUNDING * fmax(isfinite(lower_change) ? fabs(lower_change) : 0,
                                              isfinite(upper_change) ? fabs(upper_change) : 0);
}

void fix_column(Reduction *work, int column, double value)
{
    work->lines[column].lower = work->lines[column].upper = value;
    record_step(work, STEP_FIX, END, column, 0);
    if (value != 0) {
        FOR_NONZEROS (entry, work, column, IN_COLUMN) {
            move_sides(&work->lines[entry->line[IN_ROW]], -entry->value * value,
                       -entry->value * value);
        }
    }
    remove_line(work, column);
}

bool merge_row(Reduction *work, int row, int line, double factor)
{
    const PresolveLine *from = &work->lines[row];
    PresolveLine *into = &work->lines[line];
    double low = (factor > 0 ? from->lower : from->upper) / factor;
    double high = (factor > 0 ? from->upper : from->lower) / factor;
    double slack = from->rounding / fabs(factor) + into->rounding;
    if (low > into->upper + slack || high < into->lower - slack || low == INFINITY ||
        high == -INFINITY) {
        return false;
    }
    record_step(work, STEP_MERGE, row, line, factor);
    bool *moved = work->steps.items[work->steps.count - 1].moved;
    moved[0] = low > into->lower;
    moved[1] = high < into->upper;
    into->lower = fmin(fmax(into->lower, low), into->upper);
    into->upper = fmax(fmin(into->upper, high), into->lower);
    into->changed = true;
    into->stale |= moved[0] || moved[1];
    remove_line(work, row);
    return true;
}

static void add_to_entry(Reduction *work, int row, int column, double amount)
{
    Axis axis = work->lines[row].count < work->lines[column].count ? IN_ROW : IN_COLUMN;
    int ends[] = {column, row};
    touch(work, column);
    FOR_NONZEROS (entry, work, ends[axis], axis) {
        if (entry->line[!axis] == ends[!axis]) {
            double sum = sum_or_zero(entry->value, amount);
            work->nonzeros.items[entry - work->nonzeros.items].value = sum;
            if (sum == 0) {
                remove_nonzero(work, entry);
            }
            return;
        }
    }
    add_nonzero(work, row, column, amount);
}

void substitute_column(Reduction *work, const Nonzero *pivot)
{
    int row = pivot->line[IN_ROW], column = pivot->line[IN_COLUMN];
    record_step(work, STEP_SUBSTITUTE, row, column, pivot->value);
    PresolveStep step = work->steps.items[work->steps.count - 1];
    const Term *terms = work->saved.items;
    SavedTerms others = step.row_terms, rows = step.column_terms;
    remove_line(work, column);
    for (int k = others.first; step.cost != 0 && k < others.first + others.count; k++) {
        PresolveLine *other = &work->lines[terms[k].variable];
        other->cost = sum_or_zero(other->cost, -step.cost * (terms[k].coefficient / step.factor));
        other->changed = true;
    }
    for (int r = rows.first; r < rows.first + rows.count; r++) {
        double multiple = -terms[r].coefficient / step.factor;
        PresolveLine *target = &work->lines[terms[r].variable];
        move_sides(target, multiple * step.row_lower, multiple * step.row_lower);
        target->rounding += fabs(multiple) * work->lines[row].rounding;
        for (int k = others.first; k < others.first + others.count; k++) {
            add_to_entry(work, terms[r].variable, terms[k].variable,
                         multiple * terms[k].coefficient);
        }
    }
    move_sides(&work->lines[row], -step.factor * (step.factor > 0 ? step.upper : step.lower),
               -step.factor * (step.factor > 0 ? step.lower : step.upper));
}

const ActivityRange *measure_activity(Reduction *work, int row)
{
    ActivityRange range = {0};
    FOR_NONZEROS (entry, work, row, IN_ROW) {
        const PresolveLine *column = &work->lines[entry->line[IN_COLUMN]];
        for (int end = 0; end < 2; end++) {
            double term =
                entry->value * ((entry->value > 0) == end ? column->upper : column->lower);
            if (isfinite(term)) {
                range.finite[end] += term;
                range.size[end] += fabs(term);
            } else {
                range.infinite[end]++;
            }
        }
    }
    work->lines[row].stale = false;
    work->activities[row - work->columns] = range;
    return &work->activities[row - work->columns];
}

int sorted_terms(const Reduction *work, int row, Term *terms)
{
    int count = 0;
    FOR_NONZEROS (entry, work, row, IN_ROW) {
        terms[count++] = (Term){entry->line[IN_COLUMN], entry->value};
    }
    return terms_merge(terms, count);
}
