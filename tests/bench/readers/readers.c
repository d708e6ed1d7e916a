/* bench-readers [ROWS]: the time and peak memory of each reader, on one linear model of about ROWS
 * rows (30,000) and on one of ten times as many. Both should grow about tenfold. */
#include "base/guard.h"
#include "base/text/text.h"

#include <slater/slater.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { USUAL_ROWS = 30000, GROWTH = 10, REPEATS = 3, ROW_LENGTH = 3 };

/* A store that evens out production: level[t] - 0.9 level[t-1] - make[t] = -10 - t mod 7. */
static char *indexed_text(Pool *pool, int rows)
{
    return pool_format(pool,
                       "param T := %d;\nvar make{1..T} >= 0, <= 20;\nvar level{0..T} >= 0, <= 50;\n"
                       "minimize cost: sum{t in 1..T} (1.25 + t mod 24) * make[t];\n"
                       "subject to balance{t in 1..T}: level[t] - 0.9 * level[t - 1] - make[t] = "
                       "-10 - t mod 7;\n",
                       rows);
}

static char *nl_text(Pool *pool, int rows)
{
    Text text = text_new(pool);
    text_format(&text,
                "g3 1 1 0\n %d %d 1 0 %d\n 0 0\n 0 0\n 0 0 0\n 0 0 0 1\n 0 0 0 0 0\n %d %d\n 0 0\n"
                " 0 0 0 0 0\n",
                2 * rows + 1, rows, rows, ROW_LENGTH * rows, rows);
    for (int t = 0; t < rows; t++) {
        text_format(&text, "C%d\nn0\n", t);
    }
    text_add(&text, "O0 0\nn0\nr\n");
    for (int t = 1; t <= rows; t++) {
        text_format(&text, "4 %d\n", -10 - t % 7);
    }
    text_add(&text, "b\n");
    for (int j = 0; j <= 2 * rows; j++) {
        text_add(&text, j < rows ? "0 0 20\n" : "0 0 50\n");
    }
    for (int t = 0; t < rows; t++) {
        text_format(&text, "J%d 3\n%d -1\n%d -0.9\n%d 1\n", t, t, rows + t, rows + t + 1);
    }
    text_format(&text, "G0 %d\n", rows);
    for (int t = 0; t < rows; t++) {
        text_format(&text, "%d %d.25\n", t, 1 + (t + 1) % 24);
    }
    return text.bytes;
}

static const char *const FILES[] = {"m.mps",    "m.mps.gz",    "m.lp", "m.nl",
                                    "flat.slt", "indexed.slt", "m.mod"};

static void require(bool done, const slt_error *error)
{
    if (!done) {
        fprintf(stderr, "%s\n", error->message);
        _exit(EXIT_FAILURE);
    }
}

static bool write_files(int rows, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    const char *indexed = indexed_text(guard.scratch, rows);
    const char *nl = nl_text(guard.scratch, rows);
    require(slt_write_file("indexed.slt", indexed, strlen(indexed), error) &&
                slt_write_file("m.mod", indexed, strlen(indexed), error) &&
                slt_write_file("m.nl", nl, strlen(nl), error),
            error);
    slt_model *model = slt_model_read("indexed.slt", NULL, error);
    require(model && slt_model_write(model, "m.mps", NULL, NULL, error) &&
                slt_model_write(model, "m.mps.gz", NULL, NULL, error) &&
                slt_model_write(model, "m.lp", NULL, NULL, error),
            error);
    slt_model_free(model);
    model = slt_model_read("m.mps", NULL, error);
    require(model && slt_model_write(model, "flat.slt", NULL, NULL, error), error);
    slt_model_free(model);
    guard_leave(&guard);
    return true;
}

typedef struct Cost {
    double seconds, megabytes;
} Cost;

/* Reads the file, or with NULL writes them all, in a process of its own for the sake of its peak.
 */
static Cost cost_of(const char *file, int rows)
{
    pid_t child = fork();
    if (child == 0) {
        slt_error error = {.message = "the wrong number of rows"};
        const slt_model *model = file ? slt_model_read(file, NULL, &error) : NULL;
        require(file ? model && slt_model_about(model)->constraint_count == rows
                     : write_files(rows, &error),
                &error);
        _exit(EXIT_SUCCESS);
    }
    int status = 0;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0) {
        fprintf(stderr, "failed on %s\n", file ? file : "writing");
        exit(EXIT_FAILURE);
    }
    return (Cost){(double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                      1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec),
                  (double)usage.ru_maxrss / 1024};
}

static void measure(int rows, Cost *costs)
{
    cost_of(NULL, rows);
    for (int i = 0; i < LENGTH(FILES); i++) {
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            Cost cost = cost_of(FILES[i], rows);
            costs[i] = repeat == 0 || cost.seconds < costs[i].seconds ? cost : costs[i];
        }
        unlink(FILES[i]);
    }
}

int main(int argc, char **argv)
{
    int rows = argc > 1 ? (int)strtol(argv[1], NULL, 10) : USUAL_ROWS;
    char folder[] = P_tmpdir "/slater-bench-XXXXXX";
    if (rows < 1 || !mkdtemp(folder) || chdir(folder) != 0) {
        fprintf(stderr, "usage: bench-readers [ROWS], with room in " P_tmpdir "\n");
        return EXIT_FAILURE;
    }
    Cost usual[LENGTH(FILES)];
    Cost large[LENGTH(FILES)];
    measure(rows, usual);
    measure(GROWTH * rows, large);
    rmdir(folder);
    printf("%-12s %13d rows %13d rows %15s\n", "", rows, GROWTH * rows, "growth");
    printf("%-12s %9s %8s %9s %8s %8s %6s\n", "file", "CPU s", "MB", "CPU s", "MB", "time",
           "memory");
    for (int i = 0; i < LENGTH(FILES); i++) {
        printf("%-12s %9.3f %8.0f %9.3f %8.0f %8.1f %6.1f\n", FILES[i], usual[i].seconds,
               usual[i].megabytes, large[i].seconds, large[i].megabytes,
               large[i].seconds / usual[i].seconds, large[i].megabytes / usual[i].megabytes);
    }
    return EXIT_SUCCESS;
}
