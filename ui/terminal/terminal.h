/* What the parts of the terminal's loop share. */
#ifndef TERMINAL_TERMINAL_H
#define TERMINAL_TERMINAL_H

#include "terminal/input.h"
#include "view/workbench.h"

typedef struct Terminal {
    Workbench workbench; /* first, so that a pointer to it is a pointer to this */
    Inputs inputs;
    int last_key;
    double work_began; /* when the user last did something */
    double next_look, next_frame;
    bool progress_shown;
    const slt_step *step_drawn;
    unsigned revision_drawn;
} Terminal;

/* Draws, unless more input is waiting, and returns the next input. */
Input terminal_wait(Terminal *terminal, int milliseconds);

void line_editor_start(Session *session);
char *line_editor_read(Workbench *workbench, const char *label, const char *initial);

#endif
