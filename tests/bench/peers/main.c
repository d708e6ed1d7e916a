/* bench-peers [--limit SECONDS] [--only GLOB] [--print NAME] [MODEL...]
 *
 * Solves the given models, then the generated ones. A solver has solved a model if its point is
 * within ACCURACY of feasible and of the best such value; Slater must also say "optimal". */
#include "base/guard.h"
#include "base/text/match.h"
#include "base/text/text.h"
#include "certificate/point.h"
#include "peers.h"

#include <getopt.h>
#include <math.h>
#include <slater/slater.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SLATER, IPOPT, SLSQP, SOLVERS };
static const char *const SOLVER_NAMES[] = {"Slater", "Ipopt", "SLSQP"};
static const int SIZES[] = {50, 200, 500, 2000};
/* A quick solve is repeated for this long, and its best time counts. */
static const double REPEAT_SECONDS = 0.05;

typedef struct Result {
    double seconds; /* NAN if it met the limit or crashed */
    double f;       /* INFINITY unless the point counts */
    slt_status status;
    long steps;
} Result;

typedef struct Bench {
    double limit;
    const char *only;
    int models, solved[SOLVERS], both[SOLVERS];
    double log_ratios[SOLVERS]; /* of our time over the peer's, where both solved the model */
} Bench;

double processor_seconds(void)
{
    /* The process's clock counts only whole ticks while a limit is set on it. */
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

Tape **model_tapes(Pool *pool, const Model *model)
{
    Tape **tapes = NEW(pool, Tape *, model->info.constraint_count + 1);
    for (int i = SLT_OBJECTIVE; i < model->info.constraint_count; i++) {
        tapes[i + 1] = tape_new(pool, model_function(model, i), model->info.variable_count);
    }
    return tapes;
}

double dense_gradient(Tape *tape, const double *x, double factor, int size, double *row)
{
    if (!row) {
        return tape_value(tape, x);
    }
    int count;
    const int *support = tape_support(tape, &count);
    double value = tape_gradient(tape, x, row);
    /* The support is in order, so the packed entries spread out from the last. */
    for (int j = size - 1; j >= 0; j--) {
        row[j] = count > 0 && support[count - 1] == j ? factor * row[--count] : 0;
    }
    return value;
}

static Result solve_once(Pool *pool, const Model *model, int solver, int setting)
{
    Result result = {.f = INFINITY, .status = SLT_OPTIMAL};
    double *x = NEW(pool, double, model->info.variable_count);
    for (int j = 0; j < model->info.variable_count; j++) {
        const Variable *variable = &model->variables[j];
        x[j] = fmin(fmax(variable->start, variable->lower), variable->upper);
    }
    if (solver == SLATER) {
        double started = processor_seconds();
        slt_answer *answer = slt_solve(model, NULL, NULL);
        result.seconds = processor_seconds() - started;
        result.status = answer ? answer->status : SLT_LIMIT;
        result.steps = answer ? answer->iterations : 0;
        if (answer && answer->x) {
            memcpy(x, answer->x, (size_t)model->info.variable_count * sizeof *x);
        }
        slt_answer_free(answer);
    } else {
        result.seconds = (solver == IPOPT ? run_ipopt : run_slsqp)(pool, model, setting, x);
    }
    PointCheck check = point_check(pool, model, x);
    if (result.status == SLT_OPTIMAL && check.defined && check.sure_violation <= ACCURACY) {
        result.f = model_objective_sign(model) * check.objective;
    }
    return result;
}

/* In a process of its own, which the limit ends: one step of a dense solver can take minutes. */
static Result solve_apart(Pool *pool, const Bench *bench, const Model *model, int solver,
                          int setting)
{
    int ends[2];
    fflush(stdout);
    pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child < 0) {
        fail(SLT_ERROR_FILE, "cannot start a process");
    }
    Result result = {NAN, INFINITY, SLT_LIMIT, 0};
    if (child == 0) {
        setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = lround(ceil(bench->limit))},
                  NULL);
        do {
            Result again = solve_once(pool, model, solver, setting);
            result = again.seconds > result.seconds ? result : again;
        } while (processor_seconds() < REPEAT_SECONDS);
        _exit(write(ends[1], &result, sizeof result) != sizeof result);
    }
    close(ends[1]);
    Result told;
    result = read(ends[0], &told, sizeof told) == sizeof told ? told : result;
    close(ends[0]);
    waitpid(child, NULL, 0);
    return result;
}

static bool is_solved(Result result, double best)
{
    return result.f < INFINITY && result.f - best <= ACCURACY * fmax(1, fabs(best));
}

static void compare(Pool *pool, Bench *bench, const char *name, const Model *model)
{
    Result results[SOLVERS] = {solve_apart(pool, bench, model, SLATER, 0)};
    slt_status status = results[SLATER].status;
    printf("%-24s %6d %6d", name, model->info.variable_count, model->info.constraint_count);
    if (status != SLT_OPTIMAL && status != SLT_LIMIT) {
        printf("  %s, so left out\n", slt_status_name(status));
        return;
    }
    /* A proved optimum is the best value: one below it is bought with violation. */
    bool proved = results[SLATER].f < INFINITY;
    double best = results[SLATER].f;
    for (int solver = IPOPT; solver < SOLVERS; solver++) {
        for (int setting = proved ? 0 : 1; setting < PEER_SETTINGS; setting++) {
            results[solver] = solve_apart(pool, bench, model, solver, setting);
            best = proved ? best : fmin(best, results[solver].f);
            if (isnan(results[solver].seconds) || is_solved(results[solver], best)) {
                break;
            }
        }
    }
    bench->models++;
    printf(" %6ld", results[SLATER].steps);
    for (int solver = SLATER; solver < SOLVERS; solver++) {
        if (!is_solved(results[solver], best)) {
            printf(" %10s", isnan(results[solver].seconds) ? "no answer" : "missed");
            continue;
        }
        printf(" %10.5f", results[solver].seconds);
        bench->solved[solver]++;
        bench->both[solver] += proved;
        bench->log_ratios[solver] +=
            proved ? log(results[SLATER].seconds / results[solver].seconds) : 0;
    }
    printf("\n");
}

static void summarise(const char *title, Bench *bench)
{
    if (bench->models > 0) {
        printf("%s: Slater solved %d of %d\n", title, bench->solved[SLATER], bench->models);
    }
    for (int solver = IPOPT; bench->models > 0 && solver < SOLVERS; solver++) {
        printf("  %s solved %d; our time over its is %.2f (geometric mean of the %d that both "
               "solved)\n",
               SOLVER_NAMES[solver], bench->solved[solver],
               exp(bench->log_ratios[solver] / bench->both[solver]), bench->both[solver]);
    }
    *bench = (Bench){.limit = bench->limit, .only = bench->only};
}

/* Reads `text`, or without one the file of that name. */
static void compare_named(Pool *pool, Bench *bench, const char *name, const char *text)
{
    if (!glob_matches(bench->only, name, false)) {
        return;
    }
    slt_error error;
    slt_model *model = text ? slt_model_parse(name, text, strlen(text), NULL, &error)
                            : slt_model_read(name, NULL, &error);
    if (!model) {
        fail_with(&error);
    }
    compare(pool, bench, strrchr(name, '/') ? strrchr(name, '/') + 1 : name, model);
    slt_model_free(model);
}

static void run(Pool *pool, Bench *bench, const char *printed, char **files, int file_count)
{
    if (!printed) {
        printf("%-24s %6s %6s %6s %10s %10s %10s\n", "model (seconds)", "vars", "rows", "steps",
               SOLVER_NAMES[SLATER], SOLVER_NAMES[IPOPT], SOLVER_NAMES[SLSQP]);
    }
    for (int i = 0; i < file_count; i++) {
        compare_named(pool, bench, files[i], NULL);
    }
    summarise("Files", bench);
    for (int k = 0; k < kind_count() * LENGTH(SIZES); k++) {
        int kind = k / LENGTH(SIZES);
        int size = SIZES[k % LENGTH(SIZES)];
        const char *name = pool_format(pool, "%s-%d.slt", kind_name(kind), size);
        if (!printed) {
            compare_named(pool, bench, name, generate_model(pool, kind, size));
        } else if (strcmp(printed, name) == 0) {
            fputs(generate_model(pool, kind, size), stdout);
        }
    }
    summarise("Generated models", bench);
}

static bool run_guarded(Bench *bench, const char *printed, char **files, int file_count,
                        slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    run(guard.scratch, bench, printed, files, file_count);
    guard_leave(&guard);
    return true;
}

int main(int argc, char **argv)
{
    static const struct option OPTIONS[] = {
        {"limit", required_argument, NULL, 'l'},
        {"only", required_argument, NULL, 'o'},
        {"print", required_argument, NULL, 'p'},
        {0},
    };
    Bench bench = {.limit = 20, .only = "*"};
    const char *printed = NULL;
    for (int option; (option = getopt_long(argc, argv, "", OPTIONS, NULL)) != -1;) {
        bench.limit = option == 'l' ? strtod(optarg, NULL) : bench.limit;
        bench.only = option == 'o' ? optarg : bench.only;
        printed = option == 'p' ? optarg : printed;
        if (option == '?' || !(bench.limit > 0)) {
            fputs("usage: bench-peers [--limit SECONDS] [--only GLOB] [--print NAME] [MODEL...]\n",
                  stderr);
            return 2;
        }
    }
    slt_error error;
    if (!run_guarded(&bench, printed, argv + optind, argc - optind, &error)) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    return 0;
}
