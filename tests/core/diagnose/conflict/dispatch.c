#include "dispatch.h"

#include "base/random.h"
#include "base/text/text.h"

#include <math.h>

enum { COAL, GAS, OIL, UNITS, WIND = UNITS, CHARGE, DISCHARGE, LEVEL, EXPORT, KINDS };
enum { SHORTAGE_HOURS = 5 };

static const struct {
    const char *name;
    double capacity, emission;
} KIND[KINDS] = {
    {"coal", 100, 0.95}, {"gas", 70, 0.37},    {"oil", 40, 0.72}, {"wind", 60, 0},
    {"charge", 30, 0},   {"discharge", 30, 0}, {"level", 90, 0},  {"export", 15, 0},
};
static const double CHARGE_EFFICIENCY = 0.92;
/* The share of the reservoir's water that is left after an hour. */
static const double RETENTION = 0.9999;
/* The steady pumping that would fill the reservoir: one that the first zone can spare, one not. */
static const double EASY_PUMPING = 2, HOPELESS_PUMPING = 140;

typedef struct Builder {
    Model *model;
    Dispatch dispatch;
    Random random;
    int first_pump;
} Builder;

static int variable_at(const Builder *builder, int kind, int zone, int hour)
{
    return (zone * builder->dispatch.hours + hour) * KINDS + kind;
}

static void add_row(Model *model, const char *name, double lower, double upper, const Term *terms,
                    int count)
{
    model_add_constraint(model, name, lower, upper,
                         function_of_terms(model->pool, 0, terms, count, NULL));
}

/* The spells are spread evenly over the hours, and take turns among the zones. */
static bool is_short(const Dispatch *dispatch, int zone, int hour)
{
    int period = dispatch->hours / (dispatch->shortages + 1);
    int spell = hour / period;
    return spell >= 1 && spell <= dispatch->shortages && spell % dispatch->zones == zone &&
           hour % period < SHORTAGE_HOURS;
}

static void add_variables(Builder *builder, Pool *names)
{
    const Dispatch *dispatch = &builder->dispatch;
    for (int i = 0; i < dispatch->zones * dispatch->hours * KINDS; i++) {
        int kind = i % KINDS;
        int hour = i / KINDS % dispatch->hours;
        int zone = i / KINDS / dispatch->hours;
        double upper = KIND[kind].capacity;
        if (kind == WIND) {
            upper = round(upper * random_between(&builder->random, 0, 10)) / 10;
        } else if (kind == EXPORT && zone == dispatch->zones - 1) {
            upper = 0;
        }
        model_add_variable(builder->model,
                           pool_format(names, "%s[%d,%d]", KIND[kind].name, zone, hour),
                           kind == EXPORT ? -upper : 0, upper);
    }
    builder->first_pump = builder->model->info.variable_count;
    for (int hour = 0; hour < dispatch->hours; hour++) {
        model_add_variable(builder->model, pool_format(names, "pump[%d]", hour), 0, INFINITY);
        model_add_variable(builder->model, pool_format(names, "water[%d]", hour), 0, INFINITY);
    }
}

static void add_balance(Builder *builder, const char *name, int zone, int hour)
{
    Term terms[KINDS + 1];
    int count = 0;
    for (int kind = 0; kind < KINDS; kind++) {
        if (kind != LEVEL) {
            double sign = kind == CHARGE || kind == EXPORT ? -1 : 1;
            terms[count++] = (Term){variable_at(builder, kind, zone, hour), sign};
        }
    }
    terms[count++] = zone > 0 ? (Term){variable_at(builder, EXPORT, zone - 1, hour), 1}
                              : (Term){builder->first_pump + 2 * hour, -1};
    double demand =
        round(140 + 35 * sin(hour * M_PI / 12) + random_between(&builder->random, -8, 8));
    if (is_short(&builder->dispatch, zone, hour)) {
        /* All that the zone can get, and more from the battery than it holds over the spell. */
        demand = KIND[LEVEL].capacity / (SHORTAGE_HOURS - 1) - KIND[DISCHARGE].capacity;
        for (int k = 0; k < count; k++) {
            const Variable *source = &builder->model->variables[terms[k].variable];
            demand += terms[k].coefficient > 0 ? source->upper : -source->lower;
        }
    }
    add_row(builder->model, name, demand, demand, terms, count);
}

static void add_hour(Builder *builder, Pool *names, int zone, int hour)
{
    const char *at = pool_format(names, "[%d,%d]", zone, hour);
    add_balance(builder, pool_format(names, "balance%s", at), zone, hour);
    int now = variable_at(builder, 0, zone, hour);
    int before = now - KINDS;
    Term battery[] = {{now + LEVEL, 1},
                      {now + CHARGE, -CHARGE_EFFICIENCY},
                      {now + DISCHARGE, 1},
                      {before + LEVEL, -1}};
    add_row(builder->model, pool_format(names, "battery%s", at), 0, 0, battery, hour > 0 ? 4 : 3);
    for (int unit = 0; unit < UNITS && hour > 0; unit++) {
        Term change[] = {{now + unit, 1}, {before + unit, -1}};
        double ramp = KIND[unit].capacity * 2 / 5;
        const char *name = KIND[unit].name;
        add_row(builder->model, pool_format(names, "%s_up%s", name, at), -INFINITY, ramp, change,
                2);
        add_row(builder->model, pool_format(names, "%s_down%s", name, at), -ramp, INFINITY, change,
                2);
    }
}

static void add_reservoir(Builder *builder, Pool *names)
{
    int hours = builder->dispatch.hours;
    for (int hour = 0; hour < hours; hour++) {
        int pump = builder->first_pump + 2 * hour;
        Term terms[] = {{pump + 1, 1}, {pump, -1}, {pump - 1, -RETENTION}};
        add_row(builder->model, pool_format(names, "reservoir[%d]", hour), 0, 0, terms,
                hour > 0 ? 3 : 2);
    }
    double wanted = (builder->dispatch.dry ? HOPELESS_PUMPING : EASY_PUMPING) *
                    (1 - pow(RETENTION, hours)) / (1 - RETENTION);
    add_row(builder->model, "refilled", round(wanted), INFINITY,
            &(Term){builder->first_pump + 2 * hours - 1, 1}, 1);
}

static Function emissions(const Builder *builder)
{
    Pool *pool = builder->model->pool;
    TermList terms = {0};
    ProductList squares = {0};
    for (int j = 0; j < builder->first_pump; j++) {
        PUSH(pool, terms, (Term){j, KIND[j % KINDS].emission});
        if (j % KINDS == COAL && builder->dispatch.curvature > 0) {
            PUSH(pool, squares, (Product){j, j, builder->dispatch.curvature});
        }
    }
    const Expression *curved =
        squares.count > 0 ? expression_quadratic(pool, squares.items, squares.count) : NULL;
    return function_of_terms(pool, 0, terms.items, terms.count, curved);
}

Model *dispatch_model(Pool *pool, Dispatch dispatch)
{
    Builder builder = {.model = model_new(pool, "dispatch"), .dispatch = dispatch};
    Pool *names = pool_new(pool);
    add_variables(&builder, names);
    for (int zone = 0; zone < dispatch.zones; zone++) {
        for (int hour = 0; hour < dispatch.hours; hour++) {
            add_hour(&builder, names, zone, hour);
        }
    }
    add_reservoir(&builder, names);
    pool_free(names);
    Function total = emissions(&builder);
    model_set_objective(builder.model, "emissions", SLT_MINIMIZE, total);
    if (dispatch.emission_cap > 0) {
        model_add_constraint(builder.model, "cap", -INFINITY, dispatch.emission_cap, total);
    }
    return builder.model;
}
