/* How long the workbench takes to answer a key on a model, at 160 by 48 and without a terminal.
 * For work that shows progress, what counts is the longest stretch in which no key could stop it.
 */
#include "allocator.h"
#include "view/workbench.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static const double LONGEST_WORK_SECONDS = 5;

static const struct {
    int key;
    const char *effect;
} KEYS[] = {
    {'1', "Run"},
    {'2', "Picture"},
    {'+', "  zoom"},
    {'3', "Constraints"},
    {PRESS_PAGE_DOWN, "  next page"},
    {'O', "  by slack"},
    {'O', "  by dual"},
    {'O', "  by name"},
    {'/', "  search"},
    {PRESS_ESCAPE, "  all again"},
    {'f', "  fold"},
    {'d', "  drop a family"},
    {'u', "  undo"},
    {'5', "Model"},
    {PRESS_PAGE_DOWN, "  next page"},
    {'/', "  search"},
    {'n', "step"},
    {'4', "Diagnosis"},
    {'c', "  conflict"},
    {'d', "  diagnose"},
};

typedef struct Timing {
    double began, last_look, longest_gap;
} Timing;

static double processor_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static bool look(const slt_progress *progress, void *context)
{
    (void)progress;
    Timing *timing = context;
    double now = processor_seconds();
    timing->longest_gap = fmax(timing->longest_gap, now - timing->last_look);
    timing->last_look = now;
    return now - timing->began < LONGEST_WORK_SECONDS;
}

static char *type_pattern(Workbench *workbench, const char *label, const char *initial)
{
    (void)workbench;
    (void)label;
    (void)initial;
    return must_copy("77");
}

static void stay_on_screen(Screen screen, void *context)
{
    (void)screen;
    (void)context;
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: bench-screens MODEL\n", stderr);
        return EXIT_FAILURE;
    }
    tune_allocator();
    setlocale(LC_ALL, "C.UTF-8");
    setvbuf(stdout, NULL, _IOLBF, 0);
    Timing timing = {.began = INFINITY};
    Session session = session_new((Host){&timing, look, .show = stay_on_screen}, NULL);
    Reply opened = session_open(&session, argv[1], NULL);
    puts(opened.text);
    free(opened.text);
    Workbench workbench = {
        .session = &session, .read_line = type_pattern, .epoch = 1, .width = 160};
    printf("%-18s %10s %16s\n", "key", "total, ms", "longest gap, ms");
    for (int i = 0; i < COUNT_OF(KEYS) && !opened.failed; i++) {
        timing = (Timing){processor_seconds(), processor_seconds(), 0};
        Grid grid = grid_new(workbench.width, 48);
        workbench_key(&workbench, KEYS[i].key);
        workbench_draw(&workbench, &grid);
        grid_free(&grid);
        look(NULL, &timing);
        printf("%-18s %10.1f %16.1f\n", KEYS[i].effect, 1e3 * (timing.last_look - timing.began),
               1e3 * timing.longest_gap);
    }
    workbench_free(&workbench);
    session.finished = true;
    session_free(&session);
    return opened.failed;
}
