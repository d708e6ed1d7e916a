#include "solver/glpk/session.h"

#include "base/guard.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>

enum { LINE_SIZE = 256 };
/* The simplex method can go round for ever between a warning of instability and a fresh start. */
enum { MOST_WARNINGS = 50 };
/* Slices of this many iterations cost about a third more than one long call. */
enum { SLICE_ITERATIONS = 200 };

typedef struct Session {
    jmp_buf landing;
    struct Session *outer; /* a progress callback may call the library again */
    Text *log;
    Watch *watch;
    const char *stage;
    locale_t host_locale;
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

static void stop_if_due(Session *session)
{
    locale_t own = uselocale(session->host_locale);
    bool due = session->warnings > MOST_WARNINGS || watch_stopped(session->watch, session->stage);
    uselocale(own);
    if (due) {
        longjmp(session->landing, ATTEMPT_STOPPED);
    }
}

/* A jump out of GLPK strands its working memory, which only freeing the environment gets back. */
static bool may_jump_out(const Session *session)
{
    return environment.ours && !session->outer;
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
    if (!glp_at_error() && may_jump_out(session)) {
        stop_if_due(session);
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
    /* GLPK reads and prints numbers in the thread's locale. glibc does not allocate this one. */
    locale_t plain = newlocale(LC_ALL_MASK, "C", NULL);
    session->host_locale = uselocale(plain);
    environment.users++;
    session->outer = environment.innermost;
    enter(session);
    int was_printing = glp_term_out(GLP_ON);
    Attempt attempt = run_guarded(session, work, argument);
    uselocale(session->host_locale);
    freelocale(plain);
    /* A translator that was left midway aborts when it is freed by itself. */
    if (attempt == ATTEMPT_ABORTED || (attempt == ATTEMPT_STOPPED && session->log)) {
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

int glpk_simplex(glp_prob *problem, const glp_smcp *control)
{
    Session *session = environment.innermost;
    if (may_jump_out(session) || control->presolve) {
        return glp_simplex(problem, control);
    }
    glp_smcp slice = *control;
    for (int left = control->it_lim;; left -= SLICE_ITERATIONS) {
        slice.it_lim = left < SLICE_ITERATIONS ? left : SLICE_ITERATIONS;
        int code = glp_simplex(problem, &slice);
        if (code != GLP_EITLIM || left <= SLICE_ITERATIONS) {
            return code;
        }
        stop_if_due(session);
    }
}
