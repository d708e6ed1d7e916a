/* Seeded keys, clicks and sizes, straight into the screens. Most useful under the sanitizers. */
#include "support/fixture.h"

#include "base/random.h"
#include "base/text/text.h"
#include "view/view.h"

#include <locale.h>
#include <stdlib.h>

enum { PRESSES = 400 };

static const char *const MODELS[] = {
    "param r := 1; var x := 1; var y := 2; minimize f: x + y;\n"
    "left: (x + 2)^2 + y^2 <= r; right: x >= 1;\n",
    "var x := 3; maximize f: log(x) - x; # a comment\nc: abs(x) <= 2;",
    "var x{1..25} >= 0; minimize f: sum{i in 1..25} x[i]; c{i in 1..25}: x[i] >= i;\n"
    "total: x[1] + x[2] + x[3] + x[4] + x[5] + x[6] + x[7] + x[8] + x[9] + x[10] + x[11]\n"
    "    + x[12] + x[13] = 30;",
    "var x; var y; var z; outside: x^2 + y^2 + z^2 >= 1;",
    "var x;",
    "var x{1..5} >= 0, <= 9; need{i in 1..5}: x[i] >= if i = 3 then 70 else 7; all: sum{i in 1..5} "
    "x[i] <= 20;",
};

static const char *const LINES[] = {
    "",
    "x y",
    "c*",
    "var w >= 1",
    "low: x >= 0.5",
    "sweep r 1 12 3",
    "show model",
    "step 5",
    "reset",
    "set N 20",
    "電力\x1b[2J",
    "help",
    "set method adaptive",
};

static Random dice;

static char *type_line(Workbench *workbench, const char *label, const char *initial)
{
    (void)workbench;
    (void)label;
    (void)initial;
    int line = random_below(&dice, LENGTH(LINES) + 3);
    return line < LENGTH(LINES) ? must_copy(LINES[line]) : NULL;
}

static void show_screen(Screen screen, void *workbench)
{
    workbench_show(workbench, screen);
}

static int random_key(const Binding *bindings)
{
    int count = 0;
    while (bindings[count].key) {
        count++;
    }
    return bindings[random_below(&dice, count)].key;
}

static void do_something(Workbench *workbench, const Grid *grid)
{
    int choice = random_below(&dice, 10);
    int key = random_key(choice < 5 ? workbench_front(workbench)->bindings : COMMON_BINDINGS);
    if (choice == 0) {
        workbench_click(workbench, random_below(&dice, grid->width),
                        random_below(&dice, grid->height - 1));
    } else if (choice == 1) {
        workbench_wheel(workbench, random_below(&dice, 2));
    } else if (key != 'e' && key != 'o') {
        workbench_key(workbench, key);
    }
}

static void the_status_line_survives_any_keys(Pool *pool)
{
    const char *folder = scratch_folder(pool);
    setenv("XDG_STATE_HOME", folder, true);
    for (int i = 0; i < LENGTH(MODELS); i++) {
        dice = (Random){(uint64_t)i};
        Workbench workbench = {.read_line = type_line, .epoch = 1};
        Session session = session_new((Host){&workbench, .show = show_screen}, NULL);
        session.scripted = true;
        session.settings.step_limit = 30;
        workbench.session = &session;
        Reply opened =
            session_open(&session, write_scratch(pool, folder, "m.slt", MODELS[i]), NULL);
        assert_false(opened.failed);
        free(opened.text);
        for (int press = 0; press < PRESSES; press++) {
            Grid grid = grid_new(1 + random_below(&dice, 170), 2 + random_below(&dice, 50));
            workbench_draw(&workbench, &grid);
            char *screen = keep_string(pool, grid_dump(&grid));
            if (grid.width >= 40 && grid.height >= 12) {
                assert_contains(screen, pool_format(pool, "k = %d ", study_step(session.study)->k));
            }
            assert_lacks(screen, "\x1b");
            do_something(&workbench, &grid);
            grid_free(&grid);
        }
        workbench_free(&workbench);
        session_free(&session);
    }
}

int main(void)
{
    setlocale(LC_ALL, "C.UTF-8");
    const struct CMUnitTest tests[] = {TEST(the_status_line_survives_any_keys)};
    return RUN_TESTS(tests);
}
