/* The workbench without its terminal: keys and clicks go in, and a grid of cells comes out. */
#ifndef VIEW_WORKBENCH_H
#define VIEW_WORKBENCH_H

#include "figure/picture.h"
#include "lesson/lesson.h"

/* A key is a byte or one of these. */
enum {
    PRESS_ENTER = '\r',
    PRESS_ESCAPE = 0x1b,
    PRESS_UP = 0x1000,
    PRESS_DOWN,
    PRESS_LEFT,
    PRESS_RIGHT,
    PRESS_PAGE_UP,
    PRESS_PAGE_DOWN,
    PRESS_HOME,
    PRESS_END,
    PRESS_BACK_TAB,
    PRESS_DELETE,
};
#define CONTROL(letter) ((letter)&0x1f)

typedef struct Workbench Workbench;
typedef struct View View;
typedef void Action(Workbench *workbench, int value);

/* A place on the screen that does something when it is clicked. */
typedef struct ClickArea {
    Rect rect;
    Action *act;
    int value;
} ClickArea;

typedef struct ViewState {
    const View *view;
    void *state;
} ViewState;

/* The line that is being typed. */
typedef struct Prompt {
    const char *label; /* NULL when there is none */
    const char *text;
    int point; /* the cursor, in bytes */
    char *completions;
} Prompt;

struct Workbench {
    Session *session;
    /* The terminal's. Returns the line, to free(), or NULL if the user gave up. */
    char *(*read_line)(Workbench *workbench, const char *label, const char *initial);

    const View *view;    /* the screen, or the menu */
    const View *overlay; /* help or the pager above it, or NULL */
    ARRAY(ViewState) states;
    const Study *study_seen; /* that the states belong to */
    unsigned epoch;          /* goes up whenever the study may have changed */
    Camera camera;
    int chosen_point; /* of X, or -1 */
    char *pattern;    /* of the last search */
    bool playing, lessons_only;

    Lesson *lesson;
    int lesson_choice;
    int lesson_cursor; /* the step at which the page left the run */

    /* What the last lines show in place of the keys. The terminal sets the first three. */
    Prompt prompt;
    const char *question, *progress;
    const slt_answer *known; /* so far, while a diagnosis runs */
    char *message;
    bool message_failed;
    bool message_is_reply; /* to a command, so q closes it just as it closes a long one */

    /* From the last drawing. */
    int width;
    ARRAY(ClickArea) click_areas;
    int cursor_x, cursor_y; /* of the prompt */
    Vector click;
};

void workbench_free(Workbench *workbench);
void workbench_draw(Workbench *workbench, Grid *grid);
void workbench_key(Workbench *workbench, int key);
void workbench_click(Workbench *workbench, int x, int y);
void workbench_wheel(Workbench *workbench, bool up);
/* Takes the next step of play mode. */
void workbench_tick(Workbench *workbench);

void workbench_show(Workbench *workbench, Screen screen);
/* After a file has been opened: a large or linear model starts with its diagnosis, since its user
 * has come for that and not for the method's steps. */
void show_first_screen(Workbench *workbench);
void workbench_show_menu(Workbench *workbench);
void workbench_start_lesson(Workbench *workbench, const char *name);
/* Opens the prompt with this text in it, and runs what is entered. */
void workbench_prompt(Workbench *workbench, const char *initial);
/* Shows a message until the next key, in the pager if it is long. */
void workbench_say(Workbench *workbench, bool failed, const char *text);

#endif
