#include "io/mathprog/translate.h"

#include "base/guard.h"
#include "solver/glpk/session.h"

#include <errno.h>
#include <float.h>
#include <glpk.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* GLPK's translator has no limit on rows and columns, so its memory is capped instead; each takes
 * some hundreds of bytes. */
enum { LIMIT_TRANSLATOR_MEGABYTES = 4096 };

typedef struct Translator {
    const Source *sources;
    int source_count;
    const char **paths; /* at which GLPK can open each source */
    unsigned long generation;
    glp_tran *workspace;
    glp_prob *problem;
    bool parsed;
    Text log;
} Translator;

static void close_stream(void *stream)
{
    fclose(stream);
}

/* GLPK reads only files. This one is in memory, and holds the very text that was screened. */
static const char *as_file(Pool *pool, const Source *source)
{
    int descriptor = memfd_create("mathprog", MFD_CLOEXEC);
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (stream) {
        pool_defer(pool, close_stream, stream);
    } else if (descriptor >= 0) {
        close(descriptor);
    }
    if (!stream || fwrite(source->text, 1, source->length, stream) < source->length ||
        fflush(stream) != 0) {
        fail(SLT_ERROR_FILE, "cannot pass %s to GLPK: %s", source->name, strerror(errno));
    }
    return pool_format(pool, "/proc/self/fd/%d", descriptor);
}

static void translate(void *context)
{
    Translator *translator = context;
    translator->generation = glpk_generation();
    glp_mem_limit(LIMIT_TRANSLATOR_MEGABYTES);
    glp_tran *workspace = translator->workspace = glp_mpl_alloc_wksp();
    int fault = glp_mpl_read_model(workspace, translator->paths[0], translator->source_count > 1);
    translator->parsed = !fault;
    for (int i = 1; i < translator->source_count && !fault; i++) {
        fault = glp_mpl_read_data(workspace, translator->paths[i]);
    }
    if (!fault && glp_mpl_generate(workspace, NULL) == 0) {
        translator->problem = glp_create_prob();
        glp_mpl_build_prob(workspace, translator->problem);
    }
}

static void release_translator(void *context)
{
    const Translator *translator = context;
    if (!translator->workspace || translator->generation != glpk_generation()) {
        return;
    }
    glp_mem_limit(INT_MAX);
    if (translator->problem) {
        glp_delete_prob(translator->problem);
    }
    glp_mpl_free_wksp(translator->workspace);
}

static bool run_translator(Translator *translator, Watch *watch, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    glpk_session(translate, translator, &translator->log, watch);
    guard_leave(&guard);
    return true;
}

/* A line of the log that reads "path:line: text". */
typedef struct LogMessage {
    const char *start;
    const Source *source;
    long line;
    const char *text;
    int length;
} LogMessage;

/* The first at or after `at`; its `start` is NULL if there is none. */
static LogMessage next_message(const Translator *translator, const char *at)
{
    for (; (at = strstr(at, "/proc/self/fd/")); at++) {
        for (int i = 0; i < translator->source_count; i++) {
            size_t length = strlen(translator->paths[i]);
            if (strncmp(at, translator->paths[i], length) == 0 && at[length] == ':') {
                char *end;
                long line = strtol(at + length + 1, &end, 10);
                end += strspn(end, ": ");
                return (LogMessage){at, &translator->sources[i], line, end,
                                    (int)strcspn(end, "\n")};
            }
        }
    }
    return (LogMessage){0};
}

static const char *line_start(const Source *source, long line)
{
    const char *at = source->text;
    for (const char *end; line > 1 && (end = strchr(at, '\n')) && end[1]; line--) {
        at = end + 1;
    }
    return at + strspn(at, " \t");
}

/* The error is the last message. A table's driver gives its cause on the line before. */
static _Noreturn void fail_as_logged(Pool *pool, const Translator *translator)
{
    const char *log = translator->log.bytes;
    LogMessage last = {0};
    for (LogMessage message = next_message(translator, log); message.start;
         message = next_message(translator, message.text)) {
        last = message;
    }
    if (!last.start) {
        fail(SLT_ERROR_INPUT, "%s: GLPK could not translate it", translator->sources[0].name);
    }
    const char *cause = "";
    if (strncmp(last.text, "error on ", strlen("error on ")) == 0 && last.start > log) {
        const char *start = last.start - 1;
        while (start > log && start[-1] != '\n') {
            start--;
        }
        cause = pool_format(pool, " (%.*s)", (int)(last.start - 1 - start), start);
    }
    fail_at(SLT_ERROR_INPUT, last.source, line_start(last.source, last.line), "%.*s%s", last.length,
            last.text, cause);
}

static bool describe_fault(const Translator *translator, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, error->code == SLT_ERROR_INPUT);
    fail_as_logged(guard.scratch, translator);
}

static bool complains_of_nonlinearity(const char *message)
{
    static const char *const COMPLAINTS[] = {"linear forms not allowed", "^ has invalid type",
                                             "** has invalid type", "following / has invalid type",
                                             ": argument for "};
    for (int i = 0; i < LENGTH(COMPLAINTS); i++) {
        if (strstr(message, COMPLAINTS[i])) {
            return true;
        }
    }
    return false;
}

static void pass_on_warnings(const Translator *translator, Model *model)
{
    static const char WARNING[] = "warning: ";
    for (LogMessage message = next_message(translator, translator->log.bytes); message.start;
         message = next_message(translator, message.text)) {
        if (strncmp(message.text, WARNING, strlen(WARNING)) != 0) {
            continue;
        }
        const char *text = pool_substring(model->pool, message.text + strlen(WARNING),
                                          message.length - strlen(WARNING));
        /* Files that are also meant for AMPL have no `end;`. */
        if (!strstr(text, "final NL") && !strstr(text, "missing end statement")) {
            model_warn(model, "%s:%ld: %s", message.source->name, message.line, text);
        }
    }
}

/* GLPK cuts names by bytes, at 255 and in substr(). That can split a character, or make two names
 * alike. */
static const char *unique_name(Pool *pool, const NameTable *taken, const char *name, int number)
{
    name = as_utf8(pool, name);
    return names_find(taken, name, strlen(name)) < 0 ? name
                                                     : pool_format(pool, "%s#%d", name, number);
}

static double limit_of(double value)
{
    return fabs(value) < DBL_MAX ? value + 0.0 : copysign(INFINITY, value);
}

static Model *model_of(Pool *parent, Pool *pool, const Translator *translator, Watch *watch)
{
    glp_prob *problem = translator->problem;
    Model *model = model_new(parent, translator->sources[0].name);
    int columns = glp_get_num_cols(problem);
    Term *terms = NEW(pool, Term, columns);
    for (int j = 0; j < columns; j++) {
        const char *name =
            unique_name(pool, &model->variable_names, glp_get_col_name(problem, j + 1), j + 1);
        model_add_variable(model, name, limit_of(glp_get_col_lb(problem, j + 1)),
                           limit_of(glp_get_col_ub(problem, j + 1)));
        model->variables[j].integer = glp_get_col_kind(problem, j + 1) != GLP_CV;
        terms[j] = (Term){j, glp_get_obj_coef(problem, j + 1)};
    }
    const char *objective = glp_get_obj_name(problem);
    if (objective) {
        model_set_objective(
            model, as_utf8(pool, objective),
            glp_get_obj_dir(problem) == GLP_MAX ? SLT_MAXIMIZE : SLT_MINIMIZE,
            function_of_terms(model->pool, glp_get_obj_coef(problem, 0), terms, columns, NULL));
    }
    int *indices = NEW(pool, int, columns + 1);
    double *values = NEW(pool, double, columns + 1);
    for (int i = 1; i <= glp_get_num_rows(problem); i++) {
        watch_check(watch, "reading");
        const char *name = glp_get_row_name(problem, i);
        /* GLPK keeps every objective as a free row too. */
        if (glp_get_row_type(problem, i) == GLP_FR && objective && strcmp(name, objective) == 0) {
            continue;
        }
        int count = glp_get_mat_row(problem, i, indices, values);
        for (int k = 0; k < count; k++) {
            terms[k] = (Term){indices[k + 1] - 1, values[k + 1]};
        }
        model_add_constraint(model, unique_name(pool, &model->constraint_names, name, i),
                             limit_of(glp_get_row_lb(problem, i)),
                             limit_of(glp_get_row_ub(problem, i)),
                             function_of_terms(model->pool, 0, terms, count, NULL));
    }
    pass_on_warnings(translator, model);
    return model;
}

Translation mathprog_translate(Pool *pool, const Source *sources, int source_count, Watch *watch)
{
    Pool *scratch = pool_new(pool);
    Translator *translator = NEW(scratch, Translator, 1);
    *translator = (Translator){.sources = sources,
                               .source_count = source_count,
                               .paths = NEW(scratch, const char *, source_count),
                               .log = text_new(scratch)};
    for (int i = 0; i < source_count; i++) {
        translator->paths[i] = as_file(scratch, &sources[i]);
    }
    glpk_hold(scratch);
    pool_defer(scratch, release_translator, translator);

    Translation translation = {0};
    if (!run_translator(translator, watch, &translation.error)) {
        if (strstr(translator->log.bytes, "memory allocation limit exceeded")) {
            fail(SLT_ERROR_LIMIT, "%s: past the limit of %d MB for translating MathProg",
                 sources[0].name, LIMIT_TRANSLATOR_MEGABYTES);
        }
        fail_with(&translation.error);
    }
    if (translator->problem) {
        translation.model = model_of(pool, scratch, translator, watch);
    } else if (describe_fault(translator, &translation.error)) {
        translation.parsed = translator->parsed;
        translation.nonlinear = complains_of_nonlinearity(translation.error.message);
    } else {
        fail_with(&translation.error);
    }
    pool_free(scratch);
    return translation;
}
