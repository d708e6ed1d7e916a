#include "targets.h"

#include "command/session.h"
#include "study/study_file.h"
#include "trace/explanation.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { LARGEST_CHECKED = 2000, MOST_LINES = 24 };

static double deadline;
static bool confined;

static double processor_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static bool in_time(const slt_progress *progress, void *context)
{
    (void)progress;
    (void)context;
    return processor_seconds() < deadline;
}

static void require(bool promise, const char *what, const char *detail)
{
    if (!promise) {
        fprintf(stderr, "broken promise: %s\n%s\n", what, detail);
        abort();
    }
}

static slt_model *parse(const char *format, const char *text, size_t size, slt_error *error)
{
    slt_read_options options = {sizeof options, format, .progress = in_time};
    slt_model *model = slt_model_parse("input", text, size, &options, error);
    require(model || (error->code != SLT_OK && *error->message), "a refusal has a message", "");
    return model;
}

static void require_same(const slt_model *model, const slt_model *again, const char *listing)
{
    const slt_model_info *about = slt_model_about(model);
    const slt_model_info *other = slt_model_about(again);
    require(about->variable_count == other->variable_count && about->sense == other->sense &&
                about->constraint_count == other->constraint_count,
            "a listing keeps the size", listing);
    for (int j = 0; j < about->variable_count; j++) {
        const slt_variable *one = slt_model_variable(model, j);
        const slt_variable *two = slt_model_variable(again, j);
        require(strcmp(one->name, two->name) == 0 && one->lower == two->lower &&
                    one->upper == two->upper && one->start == two->start &&
                    one->weight == two->weight && one->soft_bounds == two->soft_bounds,
                "a listing keeps each variable", listing);
    }
    for (int i = 0; i < about->constraint_count; i++) {
        const slt_constraint *one = slt_model_constraint(model, i);
        const slt_constraint *two = slt_model_constraint(again, i);
        require(strcmp(one->name, two->name) == 0 && one->lower == two->lower &&
                    one->upper == two->upper && one->weight == two->weight &&
                    one->mark == two->mark && one->dropped == two->dropped,
                "a listing keeps each constraint", listing);
    }
}

static void check_model(const slt_model *model)
{
    const slt_model_info *about = slt_model_about(model);
    if (about->variable_count + about->constraint_count > LARGEST_CHECKED || !in_time(NULL, NULL)) {
        return;
    }
    slt_error error;
    for (int i = SLT_OBJECTIVE; i < about->constraint_count && in_time(NULL, NULL); i++) {
        char *formula = slt_model_formula(model, i, &error);
        require(formula, "every function has a formula", error.message);
        free(formula);
    }
    slt_listing *listing = slt_model_listing(model, &error);
    require(listing, "every model has a listing", error.message);
    slt_model *again = parse("slt", listing->text, strlen(listing->text), &error);
    require(again || error.code == SLT_ERROR_INTERRUPTED || error.code == SLT_ERROR_LIMIT,
            "a listing reads back", error.message);
    if (again) {
        require_same(model, again, listing->text);
    }
    slt_model_free(again);
    slt_listing_free(listing);
}

static bool read_format(const char *format, const char *text, size_t size)
{
    slt_error error;
    slt_model *model = parse(format, text, size, &error);
    bool accepted = model != NULL;
    if (accepted) {
        check_model(model);
    }
    slt_model_free(model);
    return accepted;
}

static bool read_slt_input(char *text, size_t size)
{
    return read_format("slt", text, size);
}

static bool read_lp_input(char *text, size_t size)
{
    return read_format("lp", text, size);
}

static bool read_mps_input(char *text, size_t size)
{
    return read_format("mps", text, size);
}

static bool read_nl_input(char *text, size_t size)
{
    return read_format("nl", text, size);
}

/* The model before the separator, or NULL; `text` moves on to what follows it. */
static slt_model *leading_model(char **text)
{
    char *separator = strstr(*text, FUZZ_SEPARATOR);
    slt_error error;
    slt_model *model = separator ? parse("slt", *text, (size_t)(separator - *text), &error) : NULL;
    *text = separator ? separator + strlen(FUZZ_SEPARATOR) : NULL;
    return model;
}

/* A model, then an edit on each line. */
static bool edit_model_input(char *text, size_t size)
{
    (void)size;
    slt_model *model = leading_model(&text);
    bool accepted = false;
    for (int i = 0; model && text && i < MOST_LINES; i++) {
        slt_model *edited = slt_model_edit(model, strsep(&text, "\n"), in_time, NULL, NULL);
        if (edited) {
            slt_model_free(model);
            model = edited;
            check_model(model);
            accepted = true;
        }
    }
    slt_model_free(model);
    return accepted;
}

/* A model, then an answer. */
static bool verify_input(char *text, size_t size)
{
    (void)size;
    slt_model *model = leading_model(&text);
    slt_settings settings = slt_default_settings();
    settings.progress = in_time;
    bool accepted = false;
    if (model) {
        free(slt_verify(model, text, &settings, &accepted, NULL));
    }
    slt_model_free(model);
    return accepted;
}

/* What was stored must also be safe to explain, and to go on from. */
static bool open_study_input(char *text, size_t size)
{
    (void)size;
    slt_error error;
    Study *study = study_parse("input.study", text, in_time, NULL, &error);
    if (!study) {
        return false;
    }
    for (int i = 0; i < study->versions.count; i++) {
        slt_run *run = study->versions.items[i].run;
        for (int k = 0; k <= slt_run_about(run)->step_count; k++) {
            free(step_details(run, k));
        }
        slt_run_step(run, NULL);
        slt_answer_free(slt_run_answer(run, NULL));
    }
    study_free(study);
    return true;
}

void fuzz_confine(const char *folder)
{
    char *whole = realpath(folder, NULL);
    require(whole && chdir(whole) == 0, "the scratch folder exists", folder);
    setenv("XDG_STATE_HOME", whole, 1);
    DIR *listing = opendir(".");
    require(listing, "the scratch folder can be listed", folder);
    for (const struct dirent *entry; (entry = readdir(listing));) {
        require(strspn(entry->d_name, ".") == strlen(entry->d_name), "the scratch folder is empty",
                folder);
    }
    closedir(listing);
    free(whole);
    confined = true;
}

static void remove_written_files(void)
{
    DIR *listing = opendir(".");
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        unlink(entry->d_name);
    }
    if (listing) {
        closedir(listing);
    }
}

/* With no slash a path stays in the working folder, and "-" would be a standard stream. */
static bool stays_inside(const char *line)
{
    const char *dash = strrchr(line, '-');
    return !strchr(line, '/') && !(dash && dash[1 + strspn(dash + 1, " \t\r;'\"")] == '\0');
}

/* A command on each line. The host has no terminal to lend, so `edit` starts no editor. */
static bool run_commands_input(char *text, size_t size)
{
    (void)size;
    require(confined, "commands run in a scratch folder", "");
    Session session = session_new((Host){.progress = in_time}, NULL);
    session.scripted = true;
    bool accepted = true;
    for (int i = 0; text && i < MOST_LINES && !session.finished && in_time(NULL, NULL); i++) {
        const char *line = strsep(&text, "\n");
        if (stays_inside(line)) {
            Reply reply = session_run(&session, line);
            require(!reply.failed || *reply.text, "a failed command says why", line);
            accepted &= !reply.failed;
            free(reply.text);
        }
    }
    session_free(&session);
    remove_written_files();
    return accepted;
}

const FuzzTarget FUZZ_TARGETS[] = {
    {"slt", read_slt_input},  {"edit", edit_model_input},      {"lp", read_lp_input},
    {"mps", read_mps_input},  {"nl", read_nl_input},           {"study", open_study_input},
    {"answer", verify_input}, {"command", run_commands_input}, {NULL, NULL},
};

bool fuzz_run(const FuzzTarget *target, const void *bytes, size_t size, double seconds)
{
    char *text = must_alloc(size + 1, 1);
    if (size > 0) {
        memcpy(text, bytes, size);
    }
    deadline = processor_seconds() + seconds;
    bool accepted = target->run(text, size);
    free(text);
    return accepted;
}
