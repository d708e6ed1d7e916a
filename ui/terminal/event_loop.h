/* The full-screen workbench's event loop. */
#ifndef TERMINAL_EVENT_LOOP_H
#define TERMINAL_EVENT_LOOP_H

#include "command/session.h"

typedef struct StartOptions {
    const char *greeting; /* the reply to opening the file, or NULL */
    const char *lesson;   /* to start, or NULL */
    bool lessons_only;    /* what to offer when there is neither a study nor a lesson */
} StartOptions;

/* Takes the terminal, becomes the session's host, and returns the exit status. The caller has
 * checked that standard input and output are terminals. */
int event_loop_run(Session *session, StartOptions opening);

#endif
