/* slater STUB -AMPL: the solver's side of AMPL's protocol, which Pyomo and JuMP speak too. */
#include "ampl.h"

#include "ampl_options.h"
#include "console.h"
#include "support/display.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* To free(). */
static char *stub_file(const char *stub, const char *extension)
{
    size_t length = strlen(stub);
    size_t ending = strlen(".nl");
    bool has_ending = length > ending && strcmp(stub + length - ending, ".nl") == 0;
    return must_format("%.*s.%s", (int)(length - (has_ending ? ending : 0)), stub, extension);
}

static bool write_solution(const AmplRequest *request, const Options *options,
                           const slt_model *model, const slt_answer *answer, slt_error *error)
{
    char *solution = slt_answer_sol(model, answer, error);
    char *path = stub_file(request->stub, "sol");
    bool written = solution && slt_write_file(path, solution, strlen(solution), error);
    print_warnings(answer->warnings, answer->warning_count);
    if (written && request->on[SWITCH_DIAGNOSE]) {
        print_report(model, answer, options->full, "Add the option full=1 to see everything.");
    } else if (written && request->on[SWITCH_OUTLEV]) {
        display(stdout, "%.*s\n%s", (int)(strstr(solution, "\n\n") - solution), solution,
                answer->status == SLT_INFEASIBLE
                    ? "The option diagnose=1 prints the whole diagnosis.\n"
                    : "");
    }
    free(path);
    free(solution);
    return written;
}

/* Replaces an infeasible answer with a diagnosis, if the time that is left is enough for one. */
static slt_answer *diagnosed(const slt_model *model, slt_settings settings, slt_answer *answer)
{
    settings.time_limit = fmax(settings.time_limit - answer->seconds, 0);
    slt_answer *diagnosis = slt_diagnose(model, &settings, NULL);
    bool better = diagnosis && diagnosis->status == SLT_INFEASIBLE &&
                  diagnosis->conflict_count >= answer->conflict_count;
    slt_answer_free(better ? answer : diagnosis);
    return better ? diagnosis : answer;
}

static ExitStatus serve(const AmplRequest *request, Options *options)
{
    slt_error error;
    catch_interrupt();
    options->format = "nl";
    options->settings.progress = console_progress;
    options->settings.integers =
        request->on[SWITCH_RELAX] ? SLT_RELAX_INTEGERS : SLT_OPTIMISE_INTEGERS;
    char *path = stub_file(request->stub, "nl");
    slt_model *model = load_model(path, options, &error);
    slt_answer *answer = model ? (request->on[SWITCH_DIAGNOSE] ? slt_diagnose : slt_solve)(
                                     model, &options->settings, &error)
                               : NULL;
    if (answer && answer->status == SLT_INFEASIBLE && !request->on[SWITCH_DIAGNOSE] &&
        request->on[SWITCH_IISFIND]) {
        answer = diagnosed(model, options->settings, answer);
    }
    bool done = answer && write_solution(request, options, model, answer, &error);
    slt_answer_free(answer);
    slt_model_free(model);
    free(path);
    return done ? EXIT_DONE : report_error(&error);
}

int run_ampl_protocol(int argc, char **argv)
{
    AmplRequest request = ampl_request(argc, argv);
    Options options;
    char *problem = options_parse(&options, request.arguments.count - 1, request.arguments.items);
    if (!problem && (options.write || options.report)) {
        problem = must_copy("with -AMPL, only STUB.sol is written");
    }
    ExitStatus status = EXIT_USAGE;
    if (problem || !request.stub) {
        display(stderr, "slater: %s\n",
                problem ? problem : "the usage is: slater STUB -AMPL [KEYWORD=VALUE]...");
    } else {
        status = serve(&request, &options);
    }
    free(problem);
    options_free(&options);
    strings_free(&request.arguments);
    return (int)status;
}
