/* Diagnosing and repairing the current model. */
#include "command/table.h"
#include "command/versions.h"
#include "report/report.h"
#include "support/numeral.h"

#include <stdlib.h>
#include <string.h>

typedef slt_answer *(*Analysis)(const slt_model *, const slt_settings *, slt_error *);

Choices norm_choices(void)
{
    Choices choices = {0};
    for (slt_norm norm = 0; slt_norm_name(norm); norm++) {
        APPEND(choices, slt_norm_name(norm));
    }
    return choices;
}

void say_report(Call *call, const slt_answer *answer, bool complete)
{
    int width = call->session->width;
    const char *hint =
        answer == call->session->study->diagnosis ? "`show diagnosis` lists everything." : NULL;
    Report report = {0};
    report_answer(&report, current_version(call)->model, answer,
                  (ReportOptions){width, complete, hint});
    Report lines = report_lines(&report, width);
    for (int i = 0; i < lines.count; i++) {
        respond(call, "%s", lines.items[i].text);
    }
    say_warnings(call, answer->warnings, answer->warning_count);
    report_free(&lines);
    report_free(&report);
}

slt_settings analysis_settings(const Call *call)
{
    slt_settings settings = current_version(call)->settings;
    settings.method = SLT_AUTOMATIC;
    settings.step_limit = 0;
    return settings;
}

/* NULL if the call has failed. */
static slt_answer *analyse(Call *call, Analysis analysis, slt_settings settings)
{
    slt_error error;
    slt_answer *answer = analysis(current_version(call)->model, &settings, &error);
    if (!answer) {
        refuse_error(call, &error);
    }
    return answer;
}

void present_answer(Call *call, const slt_answer *answer)
{
    if (!show_screen(call, SCREEN_DIAGNOSIS)) {
        say_report(call, answer, false);
    } else if (answer->interrupted) {
        respond(call, "Stopped; this is what was known by then.");
    }
}

bool diagnose_study(Call *call)
{
    Study *study = call->session->study;
    slt_answer *answer = analyse(call, slt_diagnose, analysis_settings(call));
    if (!answer) {
        return false;
    }
    study_set_diagnosis(study, answer);
    if (study->diagnosis->repair) {
        study->chosen_norm = (int)study->diagnosis->repair->norm;
    }
    return true;
}

void command_diagnose(Call *call)
{
    if (diagnose_study(call)) {
        blame_known_version(call);
        present_answer(call, call->session->study->diagnosis);
    }
}

void command_conflict(Call *call)
{
    Study *study = call->session->study;
    slt_settings settings = analysis_settings(call);
    settings.all_conflicts =
        strcmp(call->arguments, "all") == 0 || strcmp(call->arguments, "--all") == 0;
    if (call->words.count > 0 && !settings.all_conflicts) {
        refuse_usage(call);
        return;
    }
    slt_answer *answer = analyse(call, slt_find_conflicts, settings);
    if (answer) {
        study_set_diagnosis(study, answer);
        if (study->chosen_norm >= 0 && !study_repair(study, (slt_norm)study->chosen_norm)) {
            study->chosen_norm = -1;
        }
        present_answer(call, study->diagnosis);
    }
}

/* The norm that was typed, or else the one last used. */
static bool take_norm(Call *call, slt_norm *norm)
{
    int chosen = call->session->study->chosen_norm;
    *norm = chosen >= 0 ? (slt_norm)chosen : current_version(call)->settings.norm;
    if (call->words.count == 0) {
        return true;
    }
    const char *word = call->words.items[call->words.count - 1];
    Choices choices = norm_choices();
    int found = 0;
    while (found < choices.count && strcmp(choices.items[found], word) != 0) {
        found++;
    }
    if (found == choices.count) {
        refuse_unknown(call, "norm", word, choices.items, choices.count);
    }
    free(choices.items);
    *norm = (slt_norm)found;
    return !call->failed;
}

/* The answer that holds the repair in this norm, found now unless a finished one is at hand. */
static const slt_answer *repair_answer(Call *call, slt_norm norm)
{
    Study *study = call->session->study;
    const slt_answer *held = study->repairs[norm] ? study->repairs[norm] : study->diagnosis;
    if (!study_repair(study, norm) || held->interrupted) {
        slt_settings settings = analysis_settings(call);
        settings.norm = norm;
        slt_answer *answer = analyse(call, slt_find_repair, settings);
        if (!answer) {
            return NULL;
        }
        slt_answer_free(study->repairs[norm]);
        study->repairs[norm] = answer;
        held = study->repairs[norm];
    }
    study->chosen_norm = (int)norm;
    return held;
}

void command_repair(Call *call)
{
    slt_norm norm;
    const slt_answer *answer = take_norm(call, &norm) ? repair_answer(call, norm) : NULL;
    if (answer) {
        present_answer(call, answer);
    }
}

static void apply_repair(Call *call, const slt_repair *repair)
{
    slt_error error;
    slt_model *repaired = slt_apply_repair(current_version(call)->model, repair, &error);
    if (!repaired) {
        refuse_error(call, &error);
        return;
    }
    char *description = must_format("apply the %s repair (%d side%s)", slt_norm_name(repair->norm),
                                    repair->change_count, repair->change_count == 1 ? "" : "s");
    make_change(call, (Change){.description = description, .model = repaired});
    free(description);
}

static void apply_suspect(Call *call, const slt_answer *diagnosis)
{
    int number = 1;
    if (call->words.count > 2 ||
        (call->words.count == 2 && !parse_count(call->words.items[1], &number))) {
        refuse_usage(call);
    } else if (number < 1 || number > diagnosis->suspect_count) {
        refuse(call, "there is no suspect %d: the diagnosis has %d", number,
               diagnosis->suspect_count);
    } else {
        const slt_suspect *suspect = diagnosis->suspects[number - 1];
        char *description = must_format("apply suspect %d (%s)", number, suspect->name);
        edit_model(call, description, suspect->statements);
        free(description);
    }
}

/* `apply suspect [N]`, `apply blame` and `apply other`. False if the command is none of these. */
static bool apply_from_diagnosis(Call *call)
{
    const char *word = call->words.count > 0 ? call->words.items[0] : "";
    bool suspect = strcmp(word, "suspect") == 0;
    bool blame = strcmp(word, "blame") == 0;
    if (!suspect && !blame && strcmp(word, "other") != 0) {
        return false;
    }
    const Study *study = call->session->study;
    if (!study->diagnosis && !diagnose_study(call)) {
        return true;
    }
    const slt_answer *diagnosis = study->diagnosis;
    if (suspect) {
        apply_suspect(call, diagnosis);
    } else if (blame && diagnosis->blame && diagnosis->blame->change_count > 0) {
        edit_model(call, "undo the differences to blame", diagnosis->blame->statements);
    } else if (blame) {
        refuse(call, "nothing is blamed; `blame` compares with an earlier version");
    } else if (diagnosis->repair && diagnosis->repair->alternative) {
        apply_repair(call, diagnosis->repair->alternative);
    } else {
        refuse(call, "the diagnosis offers no other repair");
    }
    return true;
}

void command_apply(Call *call)
{
    slt_norm norm;
    if (apply_from_diagnosis(call) || !take_norm(call, &norm)) {
        return;
    }
    const slt_repair *repair = study_repair(call->session->study, norm);
    if (!repair) {
        const slt_answer *answer = repair_answer(call, norm);
        repair = answer ? answer->repair : NULL;
    }
    if (call->failed) {
        return;
    }
    if (!repair) {
        refuse(call, "no repair was found; `repair` says why");
    } else if (repair->change_count == 0) {
        respond(call, "The model needs no repair.");
    } else {
        apply_repair(call, repair);
    }
}
