#include "trace/trace.h"

#include "support/display.h"
#include "support/numeral.h"
#include "trace/explanation.h"
#include "trace/methods.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum Field {
    FIELD_K,
    FIELD_RULE,
    FIELD_PENALTY,
    FIELD_MARGIN,
    FIELD_XI1,
    FIELD_XI2,
    FIELD_XI2_LOW,
    FIELD_F,
    FIELD_PHI,
    FIELD_NEXT_PENALTY,
    FIELD_NEXT_MARGIN,
    FIELD_POINTS,
    FIELD_COUNT,
} Field;

static const char *const KEYS[FIELD_COUNT] = {
    "k", "rule", "N", "eps", "xi1", "xi2", "xi2_low", "f", "phi", "N_next", "eps_next", "points",
};

static const struct {
    Field field;
    const char *heading;
    int width, digits;
} COLUMNS[] = {
    {FIELD_K, "k", 4, 9},       {FIELD_RULE, "rule", 5, 1}, {FIELD_PENALTY, "N", 9, 4},
    {FIELD_MARGIN, "ε", 10, 3}, {FIELD_XI2, "ξ2", 10, 3},   {FIELD_XI2_LOW, "ξ2_low", 10, 3},
    {FIELD_F, "f", 15, 8},      {FIELD_PHI, "φ", 10, 3},    {FIELD_POINTS, "|X|", 5, 9},
};

typedef struct TraceRow {
    double fields[FIELD_COUNT];
    const double *centre, *x;
    int variable_count;
    const char *status;
} TraceRow;

static TraceRow row_of(const slt_model *model, const slt_run *run, int k)
{
    const slt_step *step = slt_run_record(run, k);
    const slt_point *point = slt_run_point(run, step->point);
    const slt_model_info *about = slt_model_about(model);
    /* ξ1 lies below the minimised f, so a maximised objective gets it back in its own sense. */
    double sense = about->sense == SLT_MAXIMIZE ? -1 : 1;
    TraceRow row = {
        .fields = {step->k, step->rule, step->penalty, step->margin, sense * step->xi1, step->xi2,
                   step->xi2_low, point->objective, point->phi, step->next_penalty,
                   step->next_margin, step->point_count},
        .centre = slt_run_point(run, step->centre)->x,
        .x = point->x,
        .variable_count = about->variable_count,
        .status = slt_status_name(step->status),
    };
    if (!method_has_rules(step->method)) {
        row.fields[FIELD_RULE] = row.fields[FIELD_MARGIN] = row.fields[FIELD_NEXT_MARGIN] = NAN;
    }
    if (!method_has_penalty(step->method)) {
        row.fields[FIELD_PENALTY] = row.fields[FIELD_NEXT_PENALTY] = NAN;
    }
    return row;
}

static void add_numbers(Buffer *text, const double *numbers, int count, const char *separator,
                        const char *missing)
{
    for (int i = 0; i < count; i++) {
        buffer_add(text, i > 0 ? separator : "");
        buffer_add(text, isfinite(numbers[i]) ? exact_numeral(numbers[i]).text : missing);
    }
}

static void add_json_row(Buffer *text, const TraceRow *row)
{
    for (int i = 0; i < FIELD_COUNT; i++) {
        buffer_format(text, "%s\"%s\": ", i == 0 ? "{" : ", ", KEYS[i]);
        add_numbers(text, &row->fields[i], 1, "", "null");
    }
    buffer_format(text, ", \"status\": \"%s\", \"centre\": [", row->status);
    add_numbers(text, row->centre, row->variable_count, ", ", "null");
    buffer_add(text, "], \"x\": [");
    add_numbers(text, row->x, row->variable_count, ", ", "null");
    buffer_add(text, "]}\n");
}

/* The prefix also keeps a spreadsheet from taking a name such as "=A1" for a formula. */
static void add_csv_names(Buffer *text, const char *prefix, const slt_model *model)
{
    for (int i = 0; i < slt_model_about(model)->variable_count; i++) {
        buffer_format(text, ",\"%s.", prefix);
        for (const char *at = slt_model_variable(model, i)->name; *at;) {
            const char *start = at;
            uint32_t code = next_code_point(&at);
            if (code < ' ' || (code >= 0x7F && code < 0xA0)) {
                buffer_format(text, "\\x%02x", code);
            } else {
                buffer_add(text, code == '"' ? "\"" : "");
                buffer_add_bytes(text, start, (size_t)(at - start));
            }
        }
        buffer_add(text, "\"");
    }
}

static void add_csv_row(Buffer *text, const TraceRow *row)
{
    const char *comma = row->variable_count > 0 ? "," : "";
    add_numbers(text, row->fields, FIELD_COUNT, ",", "");
    buffer_format(text, ",%s%s", row->status, comma);
    add_numbers(text, row->centre, row->variable_count, ",", "");
    buffer_add(text, comma);
    add_numbers(text, row->x, row->variable_count, ",", "");
    buffer_add(text, "\n");
}

static void add_cell(Buffer *text, const char *cell, int width)
{
    char *shown = displayable(cell);
    int padding = width - display_width(shown);
    buffer_format(text, "%*s%s", padding > 0 ? padding : 1, "", shown);
    free(shown);
}

void add_trace_heading(Buffer *text, TraceFormat format, const slt_model *model)
{
    if (format == TRACE_CSV) {
        for (int i = 0; i < FIELD_COUNT; i++) {
            buffer_format(text, "%s,", KEYS[i]);
        }
        buffer_add(text, "status");
        add_csv_names(text, "centre", model);
        add_csv_names(text, "x", model);
    } else if (format == TRACE_TABLE) {
        for (int i = 0; i < COUNT_OF(COLUMNS); i++) {
            add_cell(text, COLUMNS[i].heading, COLUMNS[i].width);
        }
    }
    buffer_add(text, format == TRACE_JSON ? "" : "\n");
}

void add_trace_row(Buffer *text, TraceFormat format, const slt_model *model, const slt_run *run,
                   int k)
{
    TraceRow row = row_of(model, run, k);
    if (format == TRACE_JSON) {
        add_json_row(text, &row);
    } else if (format == TRACE_CSV) {
        add_csv_row(text, &row);
    } else {
        for (int i = 0; i < COUNT_OF(COLUMNS); i++) {
            double value = row.fields[COLUMNS[i].field];
            add_cell(text, numeral(isfinite(value) ? value : NAN, COLUMNS[i].digits).text,
                     COLUMNS[i].width);
        }
        buffer_add(text, "\n");
        if (slt_run_record(run, k)->events & SLT_EVENT_VERDICT) {
            char *verdict = verdict_so_far(run, k);
            buffer_format(text, "     ^ %s\n", verdict);
            free(verdict);
        }
    }
}

char *trace_text(TraceFormat format, const slt_model *model, const slt_run *run, int last)
{
    Buffer text = {0};
    add_trace_heading(&text, format, model);
    for (int k = 1; k <= last; k++) {
        add_trace_row(&text, format, model, run, k);
    }
    return buffer_take(&text);
}
