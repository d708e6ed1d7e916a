/* What a screen provides, and what it may ask of the workbench. */
#ifndef VIEW_VIEW_H
#define VIEW_VIEW_H

#include "draw/table.h"
#include "figure/figure.h"
#include "view/workbench.h"

/* One list of these gives a screen's keys, its hints and its help. It ends with a key of 0. */
typedef struct Binding {
    int key, other_key;
    const char *label; /* the keys as help and hints name them */
    const char *hint;  /* a word for the last line, or NULL */
    const char *help;  /* NULL where an earlier binding's help covers this one */
    Action *act;
    int value;
    const char *command; /* run when there is no action */
} Binding;

/* Operations other than `draw` may be NULL. */
struct View {
    const char *name;
    size_t state_size;
    bool has_timeline;
    const Binding *bindings;
    void (*draw)(Workbench *workbench, Grid *grid, Rect rect);
    /* The user has turned to this screen. */
    void (*arrive)(Workbench *workbench);
    /* The list that the arrows and the wheel move. */
    Scroll *(*scroll)(Workbench *workbench);
    /* In place of that: the wheel, as 1 for up or -1 for down. */
    Action *wheel;
    const char *search_label;
    /* An empty pattern never reaches it. */
    void (*search)(Workbench *workbench, const char *pattern);
    void (*release)(void *state);
};

extern const View RUN_VIEW, PICTURE_VIEW, CONSTRAINTS_VIEW, DIAGNOSIS_VIEW, MODEL_VIEW,
    COMPARE_VIEW, MENU_VIEW, HELP_VIEW, PAGER_VIEW;
extern const View *const SCREENS[SCREEN_COUNT];
extern const Binding COMMON_BINDINGS[];

/* The view that has the screen and the keys. */
const View *workbench_front(const Workbench *workbench);
/* Zeroed at first, and again when another study is opened. */
void *workbench_state(Workbench *workbench, const View *view);

/* Each shows the reply, and returns false on a failure. */
bool workbench_run(Workbench *workbench, const char *command);
__attribute__((format(printf, 2, 3))) bool workbench_run_format(Workbench *workbench,
                                                                const char *format, ...);
bool workbench_take_reply(Workbench *workbench, Reply reply);
__attribute__((format(printf, 3, 4))) void workbench_say_format(Workbench *workbench, bool failed,
                                                                const char *format, ...);

void workbench_on_click(Workbench *workbench, Rect rect, Action *act, int value);
/* A click on one of these rows selects it, and a second one presses Enter. */
void workbench_rows(Workbench *workbench, Rect rows);

void open_pager(Workbench *workbench, const char *text, bool failed);
/* Turns to the Constraints screen, with this constraint's or variable's family alone. */
void show_constraints_family(Workbench *workbench, bool variable, int index);
/* Turns to the Model screen, at this line from 1. */
void show_model_line(Workbench *workbench, int line);
/* Opens the prompt with the command that exports the figure. */
void offer_export(Workbench *workbench, Figure figure);
/* What / does. */
void ask_and_search(Workbench *workbench, int unused);
/* Closes help or the pager. */
void close_overlay(Workbench *workbench, int unused);
/* Green, red or orange. */
Ink status_ink(slt_status status);

#endif
