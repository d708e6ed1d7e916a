/* An answer as a .sol file, after D. M. Gay, "Hooking Your Solver to AMPL". */
#include "answer/sol_message.h"
#include "base/guard.h"
#include "io/nl/options.h"

#include <math.h>
#include <string.h>

/* The values of AMPL's suffix iis. The last three are for a conflict not proved irreducible. */
enum { IIS_LOW = 1, IIS_FIX, IIS_UPP, IIS_MEM, IIS_PMEM, IIS_PLOW, IIS_PUPP };
static const char IIS_TABLE[] = "0\tnon\tnot in the iis\n"
                                "1\tlow\tits lower bound is in the iis\n"
                                "2\tfix\tboth its bounds are in the iis\n"
                                "3\tupp\tits upper bound is in the iis\n"
                                "4\tmem\ta member\n"
                                "5\tpmem\ta possible member\n"
                                "6\tplow\tits lower bound is a possible member\n"
                                "7\tpupp\tits upper bound is a possible member\n";

/* The format gives all of a vector or none of it. */
static int usable_count(const double *values, int count)
{
    for (int i = 0; values && i < count; i++) {
        if (!isfinite(values[i])) {
            return 0;
        }
    }
    return values ? count : 0;
}

/* AMPL's library reads the result's code only after a point, so without one we write the start. */
static const double *point_of(Pool *pool, const Model *model, const slt_answer *answer)
{
    int count = model->info.variable_count;
    if (usable_count(answer->x, count) == count) {
        return answer->x;
    }
    double *start = NEW(pool, double, count);
    for (int j = 0; j < count; j++) {
        start[j] = model->variables[j].start;
    }
    return start;
}

static void add_lines(Text *text, const double *values, int count)
{
    for (int i = 0; i < count; i++) {
        text_add_number(text, values[i]);
        text_add_char(text, '\n');
    }
}

/* Zeros need not be listed, but Pyomo's model.rc[x] fails for a variable that is not. The table
 * names the values, and may be empty. */
static void add_suffix(Text *text, const char *name, int kind, const double *values, int count,
                       const char *table)
{
    bool lists_zeros = strcmp(name, "rc") == 0;
    int listed = 0;
    int table_lines = 0;
    for (int i = 0; i < count; i++) {
        listed += lists_zeros || values[i] != 0;
    }
    if (listed == 0) {
        return;
    }
    for (const char *at = table; *at; at++) {
        table_lines += *at == '\n';
    }
    text_format(text, "suffix %d %d %zu %zu %d\n%s\n%s", kind, listed, strlen(name) + 1,
                strlen(table), table_lines, name, table);
    for (int i = 0; i < count; i++) {
        if (lists_zeros || values[i] != 0) {
            text_format(text, "%d ", i);
            add_lines(text, &values[i], 1);
        }
    }
}

static void mark_member(const Model *model, Member member, bool proved, int rows, double *of_rows,
                        double *of_variables)
{
    int membership = proved ? IIS_MEM : IIS_PMEM;
    if (member.kind == SLT_BOUND) {
        double *mark = &of_variables[member.index];
        int own = member.side == SLT_UPPER ? (proved ? IIS_UPP : IIS_PUPP)
                                           : (proved ? IIS_LOW : IIS_PLOW);
        *mark = *mark == 0 || *mark == own || *mark == membership ? own : IIS_FIX;
    } else if (member.index < rows) {
        of_rows[member.index] = membership;
    } else { /* an SOS set is no row of the file, so its variables stand for it */
        const Function *set = &model->bodies[member.index];
        for (int k = 0; k < set->term_count; k++) {
            double *mark = &of_variables[set->terms[k].variable];
            *mark = *mark == 0 ? membership : *mark;
        }
    }
}

static void add_iis(Text *text, const Model *model, const slt_answer *answer, int rows)
{
    int columns = model->info.variable_count;
    double *of_rows = NEW(text->pool, double, rows);
    double *of_variables = NEW(text->pool, double, columns);
    for (int i = 0; i < answer->conflict_count; i++) {
        const slt_conflict *conflict = answer->conflicts[i];
        for (int k = 0; k < conflict->member_count; k++) {
            mark_member(model, conflict->members[k], conflict->irreducible, rows, of_rows,
                        of_variables);
        }
    }
    /* Pyomo cannot skip the table of a suffix that it did not ask for. Only AMPL, which has a use
     * for the table, sends binary files. */
    const char *table = model->nl_options && model->nl_options->binary ? IIS_TABLE : "";
    add_suffix(text, "iis", SUFFIX_OF_VARIABLES, of_variables, columns, table);
    add_suffix(text, "iis", SUFFIX_OF_CONSTRAINTS, of_rows, rows, table);
}

/* JuMP reads the reduced costs split by bound. A lower bound can only make the objective worse. */
static void add_reduced_costs(Text *text, const Model *model, const double *costs)
{
    enum { KIND = SUFFIX_OF_VARIABLES | SUFFIX_IS_REAL };
    int count = usable_count(costs, model->info.variable_count);
    double *of_lower = NEW(text->pool, double, count);
    double *of_upper = NEW(text->pool, double, count);
    for (int j = 0; j < count; j++) {
        (model_objective_sign(model) * costs[j] > 0 ? of_lower : of_upper)[j] = costs[j];
    }
    add_suffix(text, "rc", KIND, costs, count, "");
    add_suffix(text, "lower_bound_duals", KIND, of_lower, count, "");
    add_suffix(text, "upper_bound_duals", KIND, of_upper, count, "");
}

char *slt_answer_sol(const slt_model *model, const slt_answer *answer, slt_error *error)
{
    /* Readers want three options at least. */
    static const NlOptions USUAL = {.count = 3, .values = {1, 1, 0}};
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!model || !answer) {
        fail(SLT_ERROR_ARGUMENT, "the model or the answer is NULL");
    }
    Text text = text_new(guard.scratch);
    int code = add_sol_message(&text, model, answer);
    const NlOptions *options =
        model->nl_options && model->nl_options->count >= USUAL.count ? model->nl_options : &USUAL;
    /* In the .sol format, the number of options plus 2 means that a tolerance follows them. */
    text_format(&text, "\nOptions\n%d\n", options->count + 2 * options->has_tolerance);
    for (int i = 0; i < options->count; i++) {
        text_format(&text, "%d\n", options->values[i]);
    }
    int rows = model->info.constraint_count;
    rows = model->nl_options && model->nl_options->row_count < rows ? model->nl_options->row_count
                                                                    : rows;
    int duals = usable_count(answer->duals, rows);
    int values = model->info.variable_count;
    text_format(&text, "%d\n%d\n%d\n%d\n", rows, duals, values, values);
    add_lines(&text, &options->tolerance, options->has_tolerance);
    add_lines(&text, answer->duals, duals);
    add_lines(&text, point_of(guard.scratch, model, answer), values);
    text_format(&text, "objno 0 %d\n", code);
    if (answer->conflict_count > 0) {
        add_iis(&text, model, answer, rows);
    }
    add_reduced_costs(&text, model, answer->reduced_costs);
    char *result = string_for_caller(text.bytes);
    guard_leave(&guard);
    return result;
}
