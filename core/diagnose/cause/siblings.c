#include "diagnose/cause/siblings.h"

#include "diagnose/cause/check/edit.h"
#include "model/integer.h"

#include <math.h>
#include <stdlib.h>

/* Rows on either side of a row that are searched for its shape. */
enum { SHAPE_REACH = 200 };

slt_kind datum_kind(Datum datum)
{
    return datum.what == SLT_PART_BOUND ? SLT_BOUND : SLT_CONSTRAINT;
}

Member datum_member(Datum datum)
{
    return (Member){datum_kind(datum), datum.side, datum.index, NAN};
}

static double sense_of(const Constraint *row)
{
    return row->lower == row->upper                       ? 0
           : isfinite(row->lower) == isfinite(row->upper) ? NAN
           : isfinite(row->upper)                         ? 1
                                                          : -1;
}

double datum_value(const Model *model, Datum datum)
{
    if (datum.what == SLT_PART_SENSE) {
        return sense_of(&model->constraints[datum.index]);
    }
    if (datum.what == SLT_PART_COEFFICIENT) {
        const Term *term = find_term(&model->bodies[datum.index], datum.variable);
        return term ? term->coefficient : 0;
    }
    double limit = integer_limit(model, datum_member(datum));
    return isfinite(limit) ? limit : NAN;
}

bool datum_is_equality(const Model *model, Datum datum)
{
    Member other = datum_member(datum);
    other.side = datum.side == SLT_UPPER ? SLT_LOWER : SLT_UPPER;
    double limit = integer_limit(model, datum_member(datum));
    /* A variable between 0 and 0 has a capacity of 0, and is not meant to be fixed. */
    return integer_limit(model, other) == limit && (datum.what != SLT_PART_BOUND || limit != 0);
}

Families families_of(Pool *pool, const Model *model)
{
    return (Families){
        .model = model,
        .names = {name_index_new(pool, model, SLT_CONSTRAINT),
                  name_index_new(pool, model, SLT_BOUND)},
    };
}

/* By name, or else by its place in a row of the same length. */
static int analogous_variable(Families *families, Datum datum, int other)
{
    const NameIndex *rows = &families->names[SLT_CONSTRAINT];
    NameIndex *columns = &families->names[SLT_BOUND];
    const Function *own = &families->model->bodies[datum.index];
    const Function *body = &families->model->bodies[other];
    int named = rows->names[datum.index].family == rows->names[other].family
                    ? analogous_name(columns, datum.variable, rows, datum.index, other)
                    : datum.variable;
    const Term *term = find_term(own, datum.variable);
    if ((named >= 0 && find_term(body, named)) || !term) {
        return named;
    }
    int placed = own->term_count == body->term_count ? body->terms[term - own->terms].variable : -1;
    return placed >= 0 && columns->names[placed].family == columns->names[datum.variable].family
               ? placed
               : -1;
}

Datum analogous_datum(Families *families, Datum datum, int other)
{
    if (datum.what == SLT_PART_COEFFICIENT) {
        datum.variable = analogous_variable(families, datum, other);
        other = datum.variable < 0 ? -1 : other;
    }
    datum.index = other;
    return datum;
}

static void add_sibling(SiblingGroup *group, int index, double value)
{
    if (group->count < GROUP_SIZE) {
        group->items[group->count++] = (slt_sibling){index, value};
    }
}

/* 0, -1, 1, -2, 2, ... */
static int outwards(int step)
{
    return step % 2 ? -(step + 1) / 2 : step / 2;
}

/* The axes are the least sets of positions at which members differ. Most have one position, but
 * in ramp[t-1,t] two change together. */
typedef struct Axes {
    int count;
    Positions positions[MOST_AXES];
    SiblingGroup groups[MOST_AXES];
} Axes;

static void add_to_axis(Axes *axes, Positions differing, int sibling)
{
    int kept = 0;
    for (int a = 0; a < axes->count; a++) {
        if ((axes->positions[a] & ~differing) == 0) {
            if (axes->positions[a] == differing) {
                add_sibling(&axes->groups[a], sibling, NAN);
            }
            return;
        }
    }
    for (int a = 0; a < axes->count; a++) {
        if (differing & ~axes->positions[a]) {
            axes->positions[kept] = axes->positions[a];
            axes->groups[kept++] = axes->groups[a];
        }
    }
    axes->count = kept;
    if (kept < MOST_AXES) {
        axes->positions[kept] = differing;
        axes->groups[axes->count++] = (SiblingGroup){SAME_AXIS, 1, {{sibling, NAN}}};
    }
}

static SiblingGroup rows_of_same_shape(const Model *model, int row)
{
    SiblingGroup group = {.kinship = SAME_SHAPE};
    for (int step = 1; step <= 2 * SHAPE_REACH && group.count < GROUP_SIZE; step++) {
        int other = row + outwards(step);
        if (other >= 0 && other < model->info.constraint_count &&
            model->bodies[other].term_count == model->bodies[row].term_count &&
            sense_of(&model->constraints[other]) == sense_of(&model->constraints[row])) {
            add_sibling(&group, other, NAN);
        }
    }
    return group;
}

Siblings siblings_of(const Families *families, slt_kind kind, int index, Positions series)
{
    const NameIndex *names = &families->names[kind];
    IndexedName name = names->names[index];
    IntList family = names->families.items[name.family];
    Axes axes = {0};
    SiblingGroup nearest = {.kinship = SAME_FAMILY};
    int reach = families->reach < family.count ? families->reach : family.count;
    for (int step = 1; step <= 2 * reach; step++) {
        int rank = name.rank + outwards(step);
        if (rank < 0 || rank >= family.count) {
            continue;
        }
        Positions differing = differing_positions(names, index, family.items[rank]);
        if (differing & ~series) {
            add_to_axis(&axes, differing, family.items[rank]);
            add_sibling(&nearest, family.items[rank], NAN);
        }
    }
    Siblings siblings = {0};
    for (int a = 0; a < axes.count; a++) {
        siblings.groups[siblings.count++] = axes.groups[a];
    }
    if (name.count > 1) {
        siblings.groups[siblings.count++] = nearest;
    } else if (kind == SLT_CONSTRAINT && !series) {
        siblings.groups[siblings.count++] = rows_of_same_shape(families->model, index);
    }
    return siblings;
}

static SiblingGroup like_terms(const Families *families, Datum datum)
{
    const IndexedName *names = families->names[SLT_BOUND].names;
    const Function *body = &families->model->bodies[datum.index];
    const Term *own = find_term(body, datum.variable);
    SiblingGroup group = {.kinship = SAME_ROW};
    for (int step = 1; own && step <= 4 * GROUP_SIZE; step++) {
        long k = own - body->terms + outwards(step);
        if (k >= 0 && k < body->term_count &&
            names[body->terms[k].variable].family == names[datum.variable].family) {
            add_sibling(&group, body->terms[k].variable, body->terms[k].coefficient);
        }
    }
    return group;
}

Siblings sibling_values(Families *families, const Siblings *siblings, Datum datum)
{
    Siblings valued = {0};
    for (int g = 0; g < siblings->count; g++) {
        const SiblingGroup *group = &siblings->groups[g];
        SiblingGroup *values = &valued.groups[valued.count];
        values->kinship = group->kinship;
        /* Rows of one shape were chosen for their sense, and so say nothing about it. */
        bool relevant = group->kinship != SAME_SHAPE || datum.what != SLT_PART_SENSE;
        for (int k = 0; relevant && k < group->count; k++) {
            Datum other = analogous_datum(families, datum, group->items[k].index);
            double value = other.index < 0 ? NAN : datum_value(families->model, other);
            if (!isnan(value)) {
                add_sibling(values, other.index, value);
            }
        }
        valued.count += values->count > 0;
    }
    if (datum.what == SLT_PART_COEFFICIENT) {
        valued.groups[valued.count] = like_terms(families, datum);
        valued.count += valued.groups[valued.count].count > 2;
    }
    return valued;
}
