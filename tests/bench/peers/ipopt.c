/* Ipopt, with sparse Jacobians and exact Hessians. */
#include "base/hash_table.h"
#include "base/random.h"
#include "peers.h"

#include <IpStdCInterface.h>
#include <math.h>
#include <string.h>

typedef struct Adapter {
    Pool *pool;
    const Model *model;
    Tape **tapes;
    ProductList pattern, entries;
    HashTable places; /* of the entries in the pattern */
} Adapter;

static uint64_t entry_key(Product entry)
{
    return (uint64_t)entry.first << 32 | (uint64_t)entry.second;
}

// NOLINTBEGIN(readability-non-const-parameter,misc-unused-parameters): Ipopt's signatures
#pragma GCC diagnostic ignored "-Wunused-parameter"

static Bool objective(Index n, Number *x, Bool fresh, Number *value, UserDataPtr data)
{
    const Adapter *adapter = data;
    *value = model_objective_sign(adapter->model) * tape_value(adapter->tapes[0], x);
    return !isnan(*value);
}

static Bool gradient(Index n, Number *x, Bool fresh, Number *row, UserDataPtr data)
{
    const Adapter *adapter = data;
    return !isnan(
        dense_gradient(adapter->tapes[0], x, model_objective_sign(adapter->model), n, row));
}

static Bool constraints(Index n, Number *x, Bool fresh, Index m, Number *values, UserDataPtr data)
{
    const Adapter *adapter = data;
    for (int i = 0; i < m; i++) {
        values[i] = tape_value(adapter->tapes[i + 1], x);
        if (isnan(values[i])) {
            return FALSE;
        }
    }
    return TRUE;
}

static Bool jacobian(Index n, Number *x, Bool fresh, Index m, Index size, Index *rows,
                     Index *columns, Number *values, UserDataPtr data)
{
    const Adapter *adapter = data;
    for (int i = 0, at = 0, count; i < m; i++, at += count) {
        const int *support = tape_support(adapter->tapes[i + 1], &count);
        if (values && isnan(tape_gradient(adapter->tapes[i + 1], x, values + at))) {
            return FALSE;
        }
        for (int k = 0; !values && k < count; k++) {
            rows[at + k] = i;
            columns[at + k] = support[k];
        }
    }
    return TRUE;
}

static Bool hessian(Index n, Number *x, Bool fresh, Number objective_factor, Index m,
                    Number *multipliers, Bool fresh_multipliers, Index size, Index *rows,
                    Index *columns, Number *values, UserDataPtr data)
{
    Adapter *adapter = data;
    if (!values) {
        for (int k = 0; k < size; k++) {
            rows[k] = adapter->pattern.items[k].second;
            columns[k] = adapter->pattern.items[k].first;
        }
        return TRUE;
    }
    memset(values, 0, (size_t)size * sizeof *values);
    for (int i = SLT_OBJECTIVE; i < m; i++) {
        double factor = i == SLT_OBJECTIVE ? model_objective_sign(adapter->model) * objective_factor
                                           : multipliers[i];
        adapter->entries.count = 0;
        if (model_function(adapter->model, i)->curved &&
            !tape_hessian(adapter->tapes[i + 1], x, factor, adapter->pool, &adapter->entries)) {
            return FALSE;
        }
        for (int k = 0; k < adapter->entries.count; k++) {
            int place = hash_find(&adapter->places, entry_key(adapter->entries.items[k]));
            if (place < 0) {
                return FALSE;
            }
            values[place] += adapter->entries.items[k].coefficient;
        }
    }
    return TRUE;
}

// NOLINTEND(readability-non-const-parameter,misc-unused-parameters)

/* The entries that are not 0 at some of a few points near the start. */
static void find_pattern(Adapter *adapter, const double *start)
{
    enum { POINTS = 4 };
    const Model *model = adapter->model;
    double *x = NEW(adapter->pool, double, model->info.variable_count);
    Random random = {1};
    for (int point = 0; point < POINTS; point++) {
        for (int j = 0; j < model->info.variable_count; j++) {
            double reach = pow(0.1, point);
            x[j] = random_between(&random, fmax(model->variables[j].lower, start[j] - reach),
                                  fmin(model->variables[j].upper, start[j] + reach));
        }
        adapter->entries.count = 0;
        for (int i = SLT_OBJECTIVE; i < model->info.constraint_count; i++) {
            tape_hessian(adapter->tapes[i + 1], x, 1, adapter->pool, &adapter->entries);
        }
        for (int k = 0; k < adapter->entries.count; k++) {
            Product entry = adapter->entries.items[k];
            if (hash_find(&adapter->places, entry_key(entry)) < 0) {
                hash_set(&adapter->places, entry_key(entry), adapter->pattern.count);
                PUSH(adapter->pool, adapter->pattern, entry);
            }
        }
    }
}

double run_ipopt(Pool *pool, const Model *model, int setting, double *x)
{
    static const double TOLERANCES[PEER_SETTINGS] = {1e-6, 1e-8, 1e-10};
    int n = model->info.variable_count;
    int m = model->info.constraint_count;
    Adapter adapter = {pool, model, model_tapes(pool, model), .places = {.pool = pool}};
    find_pattern(&adapter, x);
    double *lower = NEW(pool, double, n + m);
    double *upper = NEW(pool, double, n + m);
    int nonzeros = 0;
    for (int k = 0, count; k < n + m; k++) {
        lower[k] = k < n ? model->variables[k].lower : model->constraints[k - n].lower;
        upper[k] = k < n ? model->variables[k].upper : model->constraints[k - n].upper;
        if (k >= n) {
            tape_support(adapter.tapes[k - n + 1], &count);
            nonzeros += count;
        }
    }
    double started = processor_seconds();
    IpoptProblem problem = CreateIpoptProblem(n, lower, upper, m, lower + n, upper + n, nonzeros,
                                              adapter.pattern.count, 0, objective, constraints,
                                              gradient, jacobian, hessian);
    if (problem) {
        AddIpoptIntOption(problem, (char[]){"print_level"}, 0);
        AddIpoptStrOption(problem, (char[]){"sb"}, (char[]){"yes"});
        AddIpoptNumOption(problem, (char[]){"tol"}, TOLERANCES[setting]);
        AddIpoptNumOption(problem, (char[]){"constr_viol_tol"}, ACCURACY);
        if (setting > 0) {
            /* By default it widens each side by 1e-8 of its size. */
            AddIpoptNumOption(problem, (char[]){"bound_relax_factor"}, TOLERANCES[setting] * 1e-4);
        }
        IpoptSolve(problem, x, NULL, NULL, NULL, NULL, NULL, &adapter);
        FreeIpoptProblem(problem);
    }
    return processor_seconds() - started;
}
