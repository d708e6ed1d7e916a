/* The lessons, as a learner meets them. */
#include "support/tmux.h"

#include "base/text/text.h"
#include "support/paths.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void free_resources(void *resources)
{
    resources_free(resources);
}

static Resources lessons_on_offer(Pool *pool)
{
    Resources *lessons = NEW(pool, Resources, 1);
    *lessons = list_lessons();
    pool_defer(pool, free_resources, lessons);
    assert_true(lessons->count >= 6);
    return *lessons;
}

/* Returns how many predictions it asked for. */
static int follow_lesson(Tmux tmux)
{
    const char *first = "page 1 of ";
    long pages = strtol(strstr(expect(tmux, "page 1 of [0-9]+ "), first) + strlen(first), NULL, 10);
    int questions = 0;
    for (long page = 1; page <= pages; page++) {
        char *screen = expect(tmux, pool_format(tmux.pool, "page %ld of (.|\n)*Esc leave", page));
        /* No line of the page is cut short. */
        assert_lacks(strstr(screen, " page "), "…\n");
        bool asks = strstr(screen, "Enter answer") != NULL;
        questions += asks;
        if (asks) {
            PRESS(tmux, "Down");
        }
        PRESS(tmux, "Enter");
    }
    expect(tmux, "The lesson is over");
    return questions;
}

static void each_lesson_runs_to_its_end(Pool *pool)
{
    Resources lessons = lessons_on_offer(pool);
    for (int i = 0; i < lessons.count; i++) {
        Tmux tmux = TMUX_START(pool, .words = {"learn", lessons.items[i].name});
        assert_true(follow_lesson(tmux) > 0);
        PRESS(tmux, "q");
        expect(tmux, "left with 0");
    }
}

static void b_goes_back_a_step_and_another_key_back_a_page(Pool *pool)
{
    Tmux tmux = TMUX_START(pool, .words = {"learn", "cuts"});
    expect(tmux, "page 1 of");
    PRESS(tmux, "Enter", "n");
    expect(tmux, "k = 1 (.|\n)*page 2 of(.|\n)*Enter answer");
    PRESS(tmux, "b");
    expect(tmux, "k = 0 (.|\n)*page 2 of");
    PRESS(tmux, "Enter");
    expect(tmux, "page 3 of.*\n Not quite.*\n The method knows only the cut");
    PRESS(tmux, "<");
    expect(tmux, "k = 0 (.|\n)*page 2 of");
    PRESS(tmux, "BSpace");
    expect(tmux, "page 1 of");
    quit_program(tmux);
}

static void a_lesson_starts_from_the_menu_and_can_be_left(Pool *pool)
{
    Tmux tmux = TMUX_START(pool, .words = {"learn"});
    assert_lacks(expect(tmux, "›lesson"), " sample ");
    PRESS(tmux, "Down", "Enter");
    assert_contains(expect(tmux, "page 1 of"), lessons_on_offer(pool).items[1].title);
    PRESS(tmux, "Escape");
    expect(tmux, "You have left the lesson");
    expect_no(tmux, "page 1 of");
    quit_program(tmux);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(each_lesson_runs_to_its_end),
        TEST(b_goes_back_a_step_and_another_key_back_a_page),
        TEST(a_lesson_starts_from_the_menu_and_can_be_left),
    };
    return RUN_TESTS(tests);
}
