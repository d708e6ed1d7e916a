#include "study/study.h"

#include "support/buffer.h"

#include <stdlib.h>

const Version *study_now(const Study *study)
{
    return &study->versions.items[study->current];
}

const slt_step *study_step(const Study *study)
{
    return slt_run_record(study_now(study)->run, study_now(study)->cursor);
}

const slt_repair *study_repair(const Study *study, slt_norm norm)
{
    const slt_answer *answer = study->repairs[norm] ? study->repairs[norm] : study->diagnosis;
    return answer && answer->repair && answer->repair->norm == norm ? answer->repair : NULL;
}

bool study_is_hard(const Study *study, int constraint)
{
    const Version *now = study_now(study);
    const slt_constraint *row = slt_model_constraint(now->model, constraint);
    bool hard_by_default =
        row->lower == row->upper && !slt_run_about(now->run)->equalities_softened;
    return row->linear && (row->mark == SLT_UNMARKED ? hard_by_default : row->mark == SLT_HARD);
}

char *study_edits(const Study *study)
{
    Buffer edits = {0};
    for (int i = 0; i <= study->current; i++) {
        const Version *version = &study->versions.items[i];
        if (version->edit && changes_model(version)) {
            buffer_format(&edits, "%s\n", version->edit);
        }
    }
    return buffer_take(&edits);
}

bool changes_model(const Version *version)
{
    return !version->statements || *version->statements;
}

Study *study_new(const char *title)
{
    Study *study = ALLOCATE(Study, 1);
    study->title = must_copy(title);
    study->current = -1;
    study->chosen_norm = -1;
    return study;
}

char *diagnosis_json(const Version *version, slt_error *error)
{
    return version->stored ? must_copy(version->stored->json)
                           : slt_answer_json(version->model, version->diagnosis, error);
}

static void forget_diagnosis(Version *version)
{
    slt_answer_free(version->stored ? NULL : version->diagnosis);
    stored_answer_free(version->stored);
    version->diagnosis = NULL;
    version->stored = NULL;
}

void version_free(Version *version)
{
    forget_diagnosis(version);
    slt_run_free(version->run);
    slt_model_free(version->model);
    free(version->edit);
    free(version->name);
    free(version->statements);
    free(version->stored_text);
    *version = (Version){0};
}

void sweep_free(Sweep *sweep)
{
    free(sweep->parameter);
    free(sweep->points.items);
    *sweep = (Sweep){0};
}

static void forget_repairs(Study *study)
{
    for (int norm = 0; norm < NORM_COUNT; norm++) {
        slt_answer_free(study->repairs[norm]);
        study->repairs[norm] = NULL;
    }
    study->chosen_norm = -1;
}

static void keep_versions(Study *study, int count)
{
    while (study->versions.count > count) {
        version_free(&study->versions.items[--study->versions.count]);
    }
}

void study_free(Study *study)
{
    if (!study) {
        return;
    }
    forget_repairs(study);
    keep_versions(study, 0);
    for (int i = 0; i < study->pins.count; i++) {
        version_free(&study->pins.items[i]);
    }
    free(study->pins.items);
    sweep_free(&study->sweep);
    free(study->versions.items);
    free(study->title);
    free(study->origin);
    free(study->path);
    free(study);
}

void study_add(Study *study, Version version)
{
    keep_versions(study, study->current + 1);
    APPEND(study->versions, version);
    study_turn_to(study, study->versions.count - 1);
}

void study_set_diagnosis(Study *study, slt_answer *answer)
{
    Version *now = &study->versions.items[study->current];
    forget_diagnosis(now);
    study->diagnosis = now->diagnosis = answer;
}

void study_turn_to(Study *study, int index)
{
    forget_repairs(study);
    study->current = index;
    study->diagnosis = study_now(study)->diagnosis;
    if (study->diagnosis && study->diagnosis->repair) {
        study->chosen_norm = (int)study->diagnosis->repair->norm;
    }
    study->sweep.stale = true;
}
