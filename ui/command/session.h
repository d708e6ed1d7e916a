/* The one table of commands, acting on a study. The prompt, the shell, the keys and the lessons
 * all go through session_run(). */
#ifndef COMMAND_SESSION_H
#define COMMAND_SESSION_H

#include "study/study.h"

typedef enum Screen {
    SCREEN_RUN,
    SCREEN_PICTURE,
    SCREEN_CONSTRAINTS,
    SCREEN_DIAGNOSIS,
    SCREEN_MODEL,
    SCREEN_COMPARE,
    SCREEN_COUNT,
} Screen;

/* What commands need from the front end. Any function may be NULL. */
typedef struct Host {
    void *context;
    /* During long work: show it, and return false on a key. The study can be drawn meanwhile. */
    slt_progress_callback progress;
    /* Asks a question of yes or no. Without it, a command that must ask fails. */
    bool (*confirm)(const char *question, void *context);
    /* With true, gives the terminal to $EDITOR; with false, takes it back. */
    void (*lend_terminal)(bool lend, void *context);
    /* Turns to a screen. A host without screens gets the same facts as text instead. */
    void (*show)(Screen screen, void *context);
    /* The screen as text, to free(). */
    char *(*dump)(void *context);
    /* A figure as SVG, with the host's zoom, slice and layers, to free(); NULL if there is none. */
    char *(*figure_svg)(const char *name, void *context);
} Host;

typedef struct Session {
    Host host;
    Study *study;          /* NULL until a model is loaded */
    slt_settings settings; /* for the next model that is loaded, and for diagnoses */
    int width;             /* of the text that commands give; the host keeps it current */
    unsigned revision;     /* goes up whenever the study's model is replaced by another */
    bool finished;         /* by `quit` */
    char *rejected_text;   /* from $EDITOR, kept because it has errors */
    int rejected_line;
    char *recovery_path; /* where unsaved edits are kept, or NULL */
    bool scripted;       /* no one is there to ask, and the script itself holds the edits */
    double started;      /* when the running command began */
    bool stopped;        /* the user has stopped it */
} Session;

typedef struct Reply {
    bool failed;
    char *text; /* to free(); never NULL; any number of lines, not yet displayable */
} Reply;

Session session_new(Host host, const slt_settings *settings);
/* Removes the recovery file if the user quit, and keeps it otherwise. */
void session_free(Session *session);

/* Opens a model or a study, as `load` does. The options may be NULL. */
Reply session_open(Session *session, const char *path, const slt_read_options *options);
/* Applies statements as part of opening a model: they cannot be undone, and need no saving. */
Reply session_prepare(Session *session, const char *statements);
/* Runs one command or model statement. */
Reply session_run(Session *session, const char *line);
/* Applies statements as one edit, which the study lists under its description. */
Reply session_edit(Session *session, const char *description, const char *statements);
/* Replaces bytes of the model's listing (slt_model_listing), as one edit that can be undone. */
Reply session_splice(Session *session, size_t start, size_t end, const char *replacement);

/* Sets readline's completion to this session's commands, names and paths, and loads the history. */
void prompt_start(Session *session);
/* The commands in what was typed or pasted: one a line, unless semicolons show them to be
 * statements. They join the history, in memory and in the state folder. To strings_free(). */
Strings prompt_lines(const char *entered);

#endif
