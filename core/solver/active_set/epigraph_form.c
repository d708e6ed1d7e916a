#include "solver/active_set/epigraph_form.h"

#include <math.h>

/* Where each column goes: an entry of x, or a group. */
typedef struct Place {
    bool curved;
    int index;
} Place;

static void add_sides(Pool *pool, EpigraphForm *form, Face face, double lower, double upper)
{
    face.equality = lower == upper;
    if (isfinite(upper)) {
        face.sign = 1;
        face.constant = -upper;
        PUSH(pool, form->faces, face);
    }
    if (isfinite(lower)) {
        face.sign = -1;
        face.constant = lower;
        PUSH(pool, form->faces, face);
    }
}

static void add_columns(Pool *pool, EpigraphForm *form, const Program *program, Place *places)
{
    Term *units = NEW(pool, Term, program->columns.count);
    for (int j = 0; j < program->columns.count; j++) {
        Column column = program->columns.items[j];
        Face face = {.group = NO_GROUP, .row = -1, .column = j};
        if (places[j].curved) {
            int index = places[j].index = form->size++;
            form->columns[index] = j;
            form->costs[index] = column.cost;
            units[j] = (Term){index, 1};
            face.terms = &units[j];
            face.term_count = 1;
        } else {
            face.group = places[j].index = form->groups.count;
            PUSH(pool, form->groups, (Group){j, column.cost});
        }
        add_sides(pool, form, face, column.lower, column.upper);
    }
}

static void add_rows(Pool *pool, EpigraphForm *form, const Program *program, const Place *places)
{
    size_t total = 0;
    for (int i = 0; i < program->rows.count; i++) {
        total += (size_t)program->rows.items[i].term_count;
    }
    Term *terms = NEW(pool, Term, total);
    for (int i = 0; i < program->rows.count; i++) {
        const Row *row = &program->rows.items[i];
        Face face = {.terms = terms, .group = NO_GROUP, .row = i, .column = -1};
        for (int t = 0; t < row->term_count; t++) {
            Place place = places[row->terms[t].variable];
            if (place.curved) {
                terms[face.term_count++] = (Term){place.index, row->terms[t].coefficient};
            } else {
                face.group = place.index;
            }
        }
        terms += face.term_count;
        add_sides(pool, form, face, row->lower, row->upper);
    }
}

EpigraphForm epigraph_form_of(Pool *pool, const Program *program)
{
    int count = program->columns.count;
    EpigraphForm form = {.columns = NEW(pool, int, count), .costs = NEW(pool, double, count)};
    Place *places = NEW(pool, Place, count);
    form.products.count = program->products.count;
    form.products.items = COPY(pool, Product, program->products.items, form.products.count);
    for (int i = 0; i < form.products.count; i++) {
        places[form.products.items[i].first].curved = true;
        places[form.products.items[i].second].curved = true;
    }
    add_columns(pool, &form, program, places);
    for (int i = 0; i < form.products.count; i++) {
        Product *product = &form.products.items[i];
        int first = places[product->first].index, second = places[product->second].index;
        product->first = first < second ? first : second;
        product->second = first < second ? second : first;
    }
    add_rows(pool, &form, program, places);
    return form;
}

double face_value(const Face *face, const double *x, double *magnitude)
{
    double sum = 0, size = fabs(face->constant);
    for (int t = 0; t < face->term_count; t++) {
        double term = face->terms[t].coefficient * x[face->terms[t].variable];
        sum += term;
        size += fabs(term);
    }
    *magnitude = size;
    return face->sign * sum + face->constant;
}

void face_add(const Face *face, double factor, double *vector)
{
    factor *= face->sign;
    for (int t = 0; t < face->term_count; t++) {
        vector[face->terms[t].variable] += factor * face->terms[t].coefficient;
    }
}

double face_multiplier(const Face *face, const Solution *solution)
{
    return -face->sign *
           (face->row >= 0 ? solution->row_duals[face->row] : solution->column_duals[face->column]);
}

static void set_point(Pool *pool, Solution *solution, const Program *program,
                      const EpigraphForm *form, const double *x)
{
    double *full = solution->x = NEW(pool, double, program->columns.count);
    for (int j = 0; j < form->size; j++) {
        full[form->columns[j]] = x[j];
    }
    for (int g = 0; g < form->groups.count; g++) {
        full[form->groups.items[g].column] = -INFINITY;
    }
    for (int i = 0; i < form->faces.count; i++) {
        const Face *face = &form->faces.items[i];
        if (face->group != NO_GROUP) {
            double magnitude, *height = &full[form->groups.items[face->group].column];
            *height = fmax(*height, face_value(face, x, &magnitude));
        }
    }
    for (int j = 0; j < program->columns.count; j++) {
        solution->objective += program->columns.items[j].cost * full[j];
    }
    for (int i = 0; i < program->products.count; i++) {
        Product product = program->products.items[i];
        solution->objective += product.coefficient * full[product.first] * full[product.second];
    }
}

Solution epigraph_solution(Pool *pool, const Program *program, const EpigraphForm *form,
                           const double *x, const double *multipliers)
{
    Solution solution = {
        .outcome = x ? OUTCOME_OPTIMAL : OUTCOME_INFEASIBLE,
        .row_duals = NEW(pool, double, program->rows.count),
        .column_duals = NEW(pool, double, program->columns.count),
    };
    for (int i = 0; i < form->faces.count; i++) {
        const Face *face = &form->faces.items[i];
        *(face->row >= 0 ? &solution.row_duals[face->row] : &solution.column_duals[face->column]) -=
            face->sign * multipliers[i];
    }
    if (x) {
        set_point(pool, &solution, program, form, x);
    }
    return solution;
}
