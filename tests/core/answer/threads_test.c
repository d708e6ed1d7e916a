#include "support/fixture.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 8 };

typedef struct Worker {
    const slt_model *model;
    slt_settings settings;
    char *alone; /* the answer with no other thread at work */
    int matches;
} Worker;

static char *answer_text(const Worker *worker)
{
    slt_answer *answer = slt_diagnose(worker->model, &worker->settings, NULL);
    if (!answer) {
        return NULL;
    }
    answer->seconds = 0;
    char *json = slt_answer_json(worker->model, answer, NULL);
    slt_answer_free(answer);
    return json;
}

static void *work(void *argument)
{
    Worker *worker = argument;
    for (int round = 0; round < ROUNDS; round++) {
        /* An error in one thread must land in that thread. */
        bool refused = !slt_model_parse("bad.slt", "var", 3, NULL, NULL);
        char *json = answer_text(worker);
        worker->matches += refused && json && strcmp(json, worker->alone) == 0;
        free(json);
    }
    return NULL;
}

static void threads_get_the_answers_that_they_get_alone(Pool *pool)
{
    const slt_model *shared = model_from_file(pool, "samples/7-dispatch.slt");
    Worker workers[] = {
        {shared, slt_default_settings(), NULL, 0},
        {shared, slt_default_settings(), NULL, 0},
        {model_from_file(pool, "tests/cases/storage-loop.slt"), slt_default_settings(), NULL, 0},
    };
    workers[1].settings.method = SLT_CLASSIC;
    workers[1].settings.step_limit = 30;
    pthread_t threads[LENGTH(workers)];
    for (int i = 0; i < LENGTH(workers); i++) {
        workers[i].alone = keep_string(pool, answer_text(&workers[i]));
    }
    for (int i = 0; i < LENGTH(workers); i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, work, &workers[i]), 0);
    }
    for (int i = 0; i < LENGTH(workers); i++) {
        pthread_join(threads[i], NULL);
    }
    for (int i = 0; i < LENGTH(workers); i++) {
        assert_int_equal(workers[i].matches, ROUNDS);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST(threads_get_the_answers_that_they_get_alone)};
    return RUN_TESTS(tests);
}
