#include "figure/slice.h"

#include <math.h>
#include <stdlib.h>

/* Above this many variables an evaluation is costly enough to be worth a fit. */
enum { FEW_VARIABLES = 40 };

/* A fit must agree this well, relative to the values, to stand in for its function. */
static const double FIT_TOLERANCE = 1e-9;

/* Test points in general position, in units of the probing distance. */
static const Vector PROBES[] = {{3.1, 2.3},   {-2.9, 3.7},    {-3.3, -2.1}, {2.7, -3.9},
                                {0.13, 0.41}, {-0.37, -0.11}, {0.03, -0.02}};

Vector slice_project(const Slice *slice, const double *x)
{
    return (Vector){x[slice->variables[0]], slice->variables[1] < 0 ? 0 : x[slice->variables[1]]};
}

double section_value(Slice *slice, const SliceFunction *section, Vector point)
{
    if (section->fitted) {
        double dx = point.x - slice->origin.x;
        double dy = point.y - slice->origin.y;
        return section->value + dx * (section->gradient.x + section->xx * dx + section->xy * dy) +
               dy * (section->gradient.y + section->yy * dy);
    }
    slice->x[slice->variables[0]] = point.x;
    if (slice->variables[1] >= 0) {
        slice->x[slice->variables[1]] = point.y;
    }
    return slt_evaluate(slice->evaluator, section->function, slice->x);
}

static double section_violation_of(const SliceFunction *section, double value)
{
    return isfinite(value) ? fmax(value - section->upper, section->lower - value) : INFINITY;
}

double section_violation(Slice *slice, const SliceFunction *section, Vector point)
{
    return section_violation_of(section, section_value(slice, section, point));
}

bool section_side(const Slice *slice, const SliceFunction *section, slt_side side, double level,
                  HalfPlane *plane)
{
    double sign = side == SLT_UPPER ? 1 : -1;
    double limit = side == SLT_UPPER ? section->upper : section->lower;
    Vector normal = {sign * section->gradient.x, sign * section->gradient.y};
    *plane = (HalfPlane){normal, sign * (section->value - limit) - level -
                                     normal.x * slice->origin.x - normal.y * slice->origin.y};
    return isfinite(limit);
}

HalfPlane slice_cut(const Slice *slice, const slt_cut *cut)
{
    HalfPlane plane = {.offset = cut->constant};
    for (int i = 0; i < cut->term_count; i++) {
        slt_term term = cut->terms[i];
        if (term.variable == slice->variables[0]) {
            plane.normal.x = term.coefficient;
        } else if (term.variable == slice->variables[1]) {
            plane.normal.y = term.coefficient;
        } else {
            plane.offset += term.coefficient * slice->x[term.variable];
        }
    }
    return plane;
}

Window slice_within_bounds(const Slice *slice, Window window)
{
    for (int i = 0; i < slice->sections.count; i++) {
        const SliceFunction *section = &slice->sections.items[i];
        if (section->bound && section->hard && section->lower < section->upper) {
            double *low = section->gradient.x != 0 ? &window.low.x : &window.low.y;
            double *high = section->gradient.x != 0 ? &window.high.x : &window.high.y;
            *low = fmax(*low, section->lower);
            *high = fmin(*high, section->upper);
        }
    }
    return window;
}

static int compare_terms(const void *variable, const void *term)
{
    return *(const int *)variable - ((const slt_term *)term)->variable;
}

static double coefficient(const Slice *slice, int function, int variable)
{
    int count = 0;
    const slt_term *terms = slt_model_terms(slice->model, function, &count);
    const slt_term *term =
        count > 0 ? bsearch(&variable, terms, (size_t)count, sizeof *terms, compare_terms) : NULL;
    return term ? term->coefficient : 0;
}

static double value_off_origin(Slice *slice, const SliceFunction *section, Vector offset)
{
    double unit = 1 + fmax(fabs(slice->origin.x), fabs(slice->origin.y));
    Vector point = {slice->origin.x + unit * offset.x, slice->origin.y + unit * offset.y};
    return section_value(slice, section, point);
}

/* A convex function that is the same at an inner point and at the corners is constant between. */
static bool varies(Slice *slice, const SliceFunction *section)
{
    for (int i = 0; i < COUNT_OF(PROBES); i++) {
        if (value_off_origin(slice, section, PROBES[i]) != section->value) {
            return true;
        }
    }
    return false;
}

/* Most large nonlinear functions are quadratic along any two variables. */
static void try_fit(Slice *slice, SliceFunction *section)
{
    double unit = 1 + fmax(fabs(slice->origin.x), fabs(slice->origin.y));
    double east = value_off_origin(slice, section, (Vector){1, 0}) - section->value;
    double west = value_off_origin(slice, section, (Vector){-1, 0}) - section->value;
    double north = value_off_origin(slice, section, (Vector){0, 1}) - section->value;
    double south = value_off_origin(slice, section, (Vector){0, -1}) - section->value;
    double corner = value_off_origin(slice, section, (Vector){1, 1}) - section->value;
    SliceFunction fit = *section;
    fit.fitted = true;
    fit.gradient = (Vector){(east - west) / (2 * unit), (north - south) / (2 * unit)};
    fit.xx = (east + west) / (2 * unit * unit);
    fit.yy = (north + south) / (2 * unit * unit);
    fit.xy = (corner - east - north) / (unit * unit);
    for (int i = 0; i < COUNT_OF(PROBES); i++) {
        double value = value_off_origin(slice, section, PROBES[i]);
        double error = fabs(value_off_origin(slice, &fit, PROBES[i]) - value);
        if (!(error <= FIT_TOLERANCE * (fabs(value) + fabs(section->value)))) {
            return;
        }
    }
    *section = fit;
}

/* False if the function is constant on the plane. */
static bool restrict_to_plane(Slice *slice, SliceFunction *section)
{
    if (section->linear) {
        section->gradient = (Vector){coefficient(slice, section->function, slice->variables[0]),
                                     coefficient(slice, section->function, slice->variables[1])};
        if (section->gradient.x == 0 && section->gradient.y == 0) {
            return false;
        }
    }
    section->value = section_value(slice, section, slice->origin);
    section->fitted = section->linear;
    int variable_count = slt_model_about(slice->model)->variable_count;
    if (section->linear || variable_count <= 2) {
        return true;
    }
    bool useful = varies(slice, section);
    if (useful && variable_count > FEW_VARIABLES) {
        try_fit(slice, section);
    }
    return useful;
}

static void add_bounds(Slice *slice, int axis)
{
    const slt_variable *variable = slt_model_variable(slice->model, slice->variables[axis]);
    if (variable && (isfinite(variable->lower) || isfinite(variable->upper))) {
        APPEND(slice->sections, (SliceFunction){
                                    .name = variable->name,
                                    .lower = variable->lower,
                                    .upper = variable->upper,
                                    .hard = !variable->soft_bounds,
                                    .bound = true,
                                    .linear = true,
                                    .fitted = true,
                                    .value = axis == 0 ? slice->origin.x : slice->origin.y,
                                    .gradient = {axis == 0, axis == 1},
                                });
    }
}

static int most_violated_first(const void *first, const void *second)
{
    const SliceFunction *a = first;
    const SliceFunction *b = second;
    double difference = section_violation_of(b, b->value) - section_violation_of(a, a->value);
    return difference > 0 ? 1 : difference < 0 ? -1 : a->function - b->function;
}

Slice slice_new(const Study *study, int across, int up)
{
    const Version *now = study_now(study);
    const slt_model_info *about = slt_model_about(now->model);
    const slt_point *centre = slt_run_point(now->run, study_step(study)->next_centre);
    Slice slice = {
        .model = now->model,
        .evaluator = must(slt_evaluator_new(now->model, NULL)),
        .variables = {across, up},
        .x = ALLOCATE(double, about->variable_count),
        .objective = {.name = about->objective_name, .function = SLT_OBJECTIVE},
    };
    for (int i = 0; i < about->variable_count; i++) {
        slice.x[i] = centre ? centre->x[i] : slt_model_variable(now->model, i)->start;
    }
    slice.origin = slice_project(&slice, slice.x);
    if (about->sense == SLT_NO_OBJECTIVE || !restrict_to_plane(&slice, &slice.objective)) {
        slice.objective.name = NULL;
    }
    for (int i = 0; i < about->constraint_count; i++) {
        const slt_constraint *row = slt_model_constraint(now->model, i);
        SliceFunction section = {row->name, i, row->lower, row->upper, .linear = row->linear};
        if ((isfinite(row->lower) || isfinite(row->upper)) && restrict_to_plane(&slice, &section)) {
            section.hard = study_is_hard(study, i);
            APPEND(slice.sections, section);
        }
    }
    add_bounds(&slice, 0);
    add_bounds(&slice, 1);
    if (slice.sections.count > 0) {
        qsort(slice.sections.items, (size_t)slice.sections.count, sizeof(SliceFunction),
              most_violated_first);
    }
    return slice;
}

void slice_free(Slice *slice)
{
    slt_evaluator_free(slice->evaluator);
    free(slice->x);
    free(slice->sections.items);
    *slice = (Slice){0};
}
