#include "solver/glpk/session.h"

#include "base/guard.h"

#include <glpk.h>
#include <stdio.h>
#include <string.h>

enum { LINE_SIZE = 256 };
/* The simplex method can go round for ever between a warning of instability and a fresh start. */
enum { MOST_WARNINGS = 50 };

typedef struct Session {
    jmp_buf landing;
    struct Session *outer; /* a progress callback may call the library again */
    Text *log;
    Watch *watch;
    const char *stage;
    int warnings;
    bool out_of_memory;
    char complaint[LINE_SIZE]; /* the first line that GLPK printed as it aborted */
} Session;

/* The account of GLPK's own per-thread environment. Between public calls nothing uses it. */
static _Thread_local struct {
    Session *innermost;
    int users;
    bool open, ours;
    unsigned long generation;
} environment;

static void close_environment(void)
{
    glp_free_env();
    environment.open = false;
    environment.generation++;
}

static void open_environment(void)
{
    enum { CREATED, ALREADY_THERE };
    if (environment.open) {
        return;
    }
    int result = glp_init_env();
    if (result != CREATED && result != ALREADY_THERE) {
        fail_out_of_memory();
    }
    environment.open = true;
    environment.ours = result == CREATED;
}

static void drop_user(void *unused)
{
    (void)unused;
    if (--environment.users > 0) {
        return;
    }
    if (environment.open && environment.ours) {
        close_environment();
    }
    environment.open = false;
}

void glpk_hold(Pool *pool)
{
    environment.users++;
    pool_defer(pool, drop_user, NULL);
}

unsigned long glpk_generation(void)
{
    return environment.generation;
}

/* An error must not jump over GLPK with the hooks still set. */
static bool add_to_log(Text *log, const char *text)
{
    Guard guard;
    GUARD(&guard, NULL, false);
    text_add(log, text);
    guard_leave(&guard);
    return true;
}

static int on_print(void *context, const char *text)
{
    Session *session = context;
    if (glp_at_error() && !session->complaint[0]) {
        snprintf(session->complaint, LINE_SIZE, "%.*s", (int)strcspn(text, "\n"), text);
        session->out_of_memory |= strstr(text, "memory") != NULL;
    }
    if (session->log && !add_to_log(session->log, text)) {
        session->out_of_memory = true;
    }
    session->warnings += !session->log && strncmp(text, "Warning", strlen("Warning")) == 0;
    if (!glp_at_error() &&
        (session->warnings > MOST_WARNINGS || watch_stopped(session->watch, session->stage))) {
        longjmp(session->landing, ATTEMPT_STOPPED);
    }
    return 1;
}

static void on_abort(void *context)
{
    longjmp(((Session *)context)->landing, ATTEMPT_ABORTED);
}

static void enter(Session *session)
{
    environment.innermost = session;
    if (environment.open) {
        glp_term_hook(session ? on_print : NULL, session);
        glp_error_hook(session ? on_abort : NULL, session);
    }
}

static Attempt run_guarded(Session *session, void (*work)(void *), void *argument)
{
    switch (setjmp(session->landing)) {
    case ATTEMPT_FINISHED:
        work(argument);
        return ATTEMPT_FINISHED;
    case ATTEMPT_STOPPED:
        return ATTEMPT_STOPPED;
    default:
        return ATTEMPT_ABORTED;
    }
}

static Attempt run(Session *session, void (*work)(void *), void *argument)
{
    open_environment();
    environment.users++;
    session->outer = environment.innermost;
    enter(session);
    int was_printing = glp_term_out(GLP_ON);
    Attempt attempt = run_guarded(session, work, argument);
    if (attempt == ATTEMPT_ABORTED) {
        close_environment();
    } else {
        glp_term_out(was_printing);
    }
    enter(session->outer);
    drop_user(NULL);
    if (session->out_of_memory) {
        fail_out_of_memory();
    }
    return attempt;
}

void glpk_session(void (*work)(void *), void *argument, Text *log, Watch *watch)
{
    Session session = {.log = log, .watch = watch, .stage = "reading"};
    if (run(&session, work, argument) != ATTEMPT_FINISHED) {
        watch_check(watch, session.stage);
        fail(SLT_ERROR_SOLVER, "GLPK broke down: %s", session.complaint);
    }
}

Attempt glpk_attempt(void (*work)(void *), void *argument, Watch *watch)
{
    return run(&(Session){.watch = watch, .stage = "solving"}, work, argument);
}
