/* One command being carried out, and what every command needs. */
#ifndef COMMAND_CALL_H
#define COMMAND_CALL_H

#include "command/session.h"
#include "support/buffer.h"

typedef struct Call {
    Session *session;
    const char *line;      /* all of it, trimmed */
    const char *name;      /* the command's */
    const char *arguments; /* the rest of the line */
    Strings words;         /* the same, split at spaces */
    Buffer reply;
    bool failed;
} Call;

/* Begins a command, and ends it with its reply. */
Call call_begin(Session *session);
Reply call_end(Call *call);

/* Each adds a line to the reply. The last three fail the command, and return false. */
__attribute__((format(printf, 2, 3))) void respond(Call *call, const char *format, ...);
__attribute__((format(printf, 2, 3))) bool refuse(Call *call, const char *format, ...);
bool refuse_error(Call *call, const slt_error *error);
/* "unknown WHAT 'word'", with the nearest candidate or else all of them. */
bool refuse_unknown(Call *call, const char *what, const char *word, const char *const *candidates,
                    int count);
/* The same as respond(), for a string that it then frees. */
void say_and_free(Call *call, char *text);
void say_warnings(Call *call, const char *const *warnings, int count);

Version *current_version(const Call *call);
/* Turns to a screen; false if the host has none. */
bool show_screen(const Call *call, Screen screen);
/* True if the user agrees. With no one to ask, the command fails and says to use `forced`. */
bool confirmed(Call *call, const char *question, const char *forced);
/* True if there is no file at the path, or the user agrees to lose it. */
bool may_replace(Call *call, const char *path);
/* A path as typed, without its quotes and with "~/" expanded, to free(). */
char *typed_path(const char *text);

/* The progress callback of all that a session does; its context is the session. */
bool session_progress(const slt_progress *progress, void *context);
/* The session's settings with that callback. */
slt_settings watched_settings(Session *session, slt_settings settings);

#endif
