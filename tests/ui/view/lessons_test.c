/* The lessons, as a learner meets them. */
#include "visit.h"

#include "base/text/text.h"
#include "support/places.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void free_offerings(void *offerings)
{
    offerings_free(offerings);
}

static Offerings lessons_on_offer(Pool *pool)
{
    Offerings *lessons = NEW(pool, Offerings, 1);
    *lessons = list_lessons();
    pool_defer(pool, free_offerings, lessons);
    assert_true(lessons->count >= 6);
    return *lessons;
}

/* Returns how many predictions it asked for. */
static int follow_lesson(Visit visit)
{
    const char *first = "page 1 of ";
    long pages =
        strtol(strstr(expect(visit, "page 1 of [0-9]+ "), first) + strlen(first), NULL, 10);
    int questions = 0;
    for (long page = 1; page <= pages; page++) {
        char *screen = expect(visit, pool_format(visit.pool, "page %ld of (.|\n)*Esc leave", page));
        /* No line of the page is cut short. */
        assert_lacks(strstr(screen, " page "), "…\n");
        bool asks = strstr(screen, "Enter answer") != NULL;
        questions += asks;
        PRESS(visit, asks ? "b" : "Enter");
    }
    expect(visit, "The lesson is over");
    return questions;
}

static void each_lesson_runs_to_its_end(Pool *pool)
{
    Offerings lessons = lessons_on_offer(pool);
    for (int i = 0; i < lessons.count; i++) {
        Visit visit = VISIT(pool, .words = {"learn", lessons.items[i].name});
        assert_true(follow_lesson(visit) > 0);
        PRESS(visit, "q");
        expect(visit, "left with 0");
    }
}

static void a_lesson_starts_from_the_menu_and_can_be_left(Pool *pool)
{
    Visit visit = VISIT(pool, .words = {"learn"});
    assert_lacks(expect(visit, "›lesson"), " sample ");
    PRESS(visit, "Down", "Enter");
    assert_contains(expect(visit, "page 1 of"), lessons_on_offer(pool).items[1].title);
    PRESS(visit, "Escape");
    expect(visit, "You have left the lesson");
    expect_no(visit, "page 1 of");
    leave(visit);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(each_lesson_runs_to_its_end),
        TEST(a_lesson_starts_from_the_menu_and_can_be_left),
    };
    return RUN_TESTS(tests);
}
