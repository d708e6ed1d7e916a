#include "study/comparison.h"

#include "support/buffer.h"
#include "support/numeral.h"
#include "trace/methods.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool same_numbers(const double *first, const double *second, int count)
{
    return memcmp(first, second, sizeof *first * (size_t)count) == 0;
}

bool same_run(const Version *first, const Version *second)
{
    const slt_run_info *a = slt_run_about(first->run), *b = slt_run_about(second->run);
    int size = slt_model_about(first->model)->variable_count;
    if (a->step_count != b->step_count || a->settings.method != b->settings.method ||
        a->settings.proximal_weight != b->settings.proximal_weight ||
        size != slt_model_about(second->model)->variable_count) {
        return false;
    }
    const slt_step *p = slt_run_record(first->run, a->step_count);
    const slt_step *q = slt_run_record(second->run, a->step_count);
    bool same = p->point_count == q->point_count && p->next_penalty == q->next_penalty &&
                p->next_margin == q->next_margin;
    for (int i = 0; same && i < p->point_count; i++) {
        const slt_point *x = slt_run_point(first->run, i), *y = slt_run_point(second->run, i);
        same = same_numbers(x->x, y->x, size) && same_numbers(&x->objective, &y->objective, 1) &&
               same_numbers(&x->phi, &y->phi, 1);
    }
    return same;
}

/* The method, with those of its settings that are not the defaults. To free(). */
static char *plain_name(const Version *version)
{
    const slt_settings *settings = &slt_run_about(version->run)->settings;
    slt_settings usual = slt_default_settings();
    slt_method method = settings->method;
    Buffer name = {0};
    buffer_add(&name, slt_method_name(method));
    if (method_has_penalty(method) && settings->penalty != usual.penalty) {
        buffer_format(&name, ", N %s", numeral(settings->penalty, 3).text);
    }
    if (method == SLT_CLASSIC && settings->margin != usual.margin) {
        buffer_format(&name, ", ε %s", numeral(settings->margin, 3).text);
    }
    if ((method == SLT_CLASSIC || method == SLT_SUBGRADIENT) &&
        settings->proximal_weight != usual.proximal_weight) {
        buffer_format(&name, ", weight %s", numeral(settings->proximal_weight, 3).text);
    }
    return buffer_take(&name);
}

const char *last_change(const Study *study)
{
    int index = study->current;
    while (index > 0 && strcmp(study->versions.items[index].edit, "reset") == 0) {
        index--;
    }
    return index > 0 ? study->versions.items[index].edit : "as opened";
}

static bool is_taken(const Comparison *comparison, const char *name)
{
    for (int i = 0; i < comparison->count; i++) {
        if (strcmp(comparison->runs[i].name, name) == 0) {
            return true;
        }
    }
    return false;
}

/* A run that would share a name is told apart by the change that led to it, or else by number. */
static void add_run(Comparison *comparison, const Study *study, int pin, bool current)
{
    const Version *named = pin >= 0 ? &study->pins.items[pin] : study_now(study);
    ComparedRun run = {current ? study_now(study) : named, pin, current, ""};
    char *name = named->name ? must_copy(named->name) : plain_name(named);
    snprintf(run.name, sizeof run.name, "%s", name);
    if (is_taken(comparison, run.name)) {
        snprintf(run.name, sizeof run.name, "%s, %s", name,
                 pin >= 0 ? named->edit : last_change(study));
    }
    if (is_taken(comparison, run.name)) {
        snprintf(run.name, sizeof run.name, "%s (%d)", name, comparison->count + 1);
    }
    free(name);
    comparison->runs[comparison->count++] = run;
}

Comparison study_comparison(const Study *study)
{
    Comparison comparison = {0};
    int twin = study->pins.count - 1;
    while (twin >= 0 && !same_run(&study->pins.items[twin], study_now(study))) {
        twin--;
    }
    int excess = study->pins.count + (twin < 0) - MOST_COMPARED;
    for (int i = excess > 0 ? excess : 0; i < study->pins.count; i++) {
        add_run(&comparison, study, i, i == twin);
    }
    if (study->pins.count > 0 && twin < 0) {
        add_run(&comparison, study, -1, true);
    }
    return comparison;
}
