#include "view/chrome.h"
#include "view/lesson_panel.h"
#include "view/view.h"

#include "draw/widgets.h"
#include "support/buffer.h"

#include <stdlib.h>
#include <string.h>

enum { LEAST_WIDTH = 40, LEAST_HEIGHT = 12, LONGEST_MESSAGE = 6 };

const View *const SCREENS[SCREEN_COUNT] = {
    [SCREEN_RUN] = &RUN_VIEW,
    [SCREEN_PICTURE] = &PICTURE_VIEW,
    [SCREEN_CONSTRAINTS] = &CONSTRAINTS_VIEW,
    [SCREEN_DIAGNOSIS] = &DIAGNOSIS_VIEW,
    [SCREEN_MODEL] = &MODEL_VIEW,
    [SCREEN_COMPARE] = &COMPARE_VIEW,
};

const View *workbench_front(const Workbench *workbench)
{
    return workbench->overlay ? workbench->overlay : workbench->view;
}

void *workbench_state(Workbench *workbench, const View *view)
{
    for (int i = 0; i < workbench->states.count; i++) {
        if (workbench->states.items[i].view == view) {
            return workbench->states.items[i].state;
        }
    }
    void *state = must_alloc(1, view->state_size);
    APPEND(workbench->states, (ViewState){view, state});
    return state;
}

static void forget_states(Workbench *workbench)
{
    for (int i = 0; i < workbench->states.count; i++) {
        ViewState *kept = &workbench->states.items[i];
        if (kept->view->release) {
            kept->view->release(kept->state);
        }
        free(kept->state);
    }
    workbench->states.count = 0;
}

void workbench_free(Workbench *workbench)
{
    forget_states(workbench);
    end_lesson(workbench);
    free(workbench->states.items);
    free(workbench->click_areas.items);
    free(workbench->pattern);
    free(workbench->message);
    *workbench = (Workbench){0};
}

/* Starts afresh if another study has been opened. */
static void notice_study(Workbench *workbench)
{
    if (workbench->study_seen != workbench->session->study) {
        workbench->study_seen = workbench->session->study;
        forget_states(workbench);
        workbench->camera = (Camera){0};
        workbench->chosen_point = -1;
        workbench->overlay = NULL;
        workbench->view =
            workbench->view && workbench->view != &MENU_VIEW ? workbench->view : &RUN_VIEW;
    }
}

void workbench_show(Workbench *workbench, Screen screen)
{
    notice_study(workbench);
    if (workbench->session->study) {
        workbench->view = SCREENS[screen];
        workbench->overlay = NULL;
    }
}

void workbench_show_menu(Workbench *workbench)
{
    workbench->view = &MENU_VIEW;
    workbench->overlay = NULL;
}

void close_overlay(Workbench *workbench, int unused)
{
    (void)unused;
    workbench->overlay = NULL;
}

void workbench_say(Workbench *workbench, bool failed, const char *text)
{
    notice_study(workbench);
    free(workbench->message);
    workbench->message = NULL;
    workbench->message_failed = failed;
    workbench->message_is_reply = false;
    if (paragraph_height(text, workbench->width - 2) > LONGEST_MESSAGE) {
        open_pager(workbench, text, failed);
    } else if (*text) {
        workbench->message = must_copy(text);
    }
}

void workbench_say_format(Workbench *workbench, bool failed, const char *format, ...)
{
    Buffer buffer = {0};
    BUFFER_ADD_VARARGS(&buffer, format);
    char *text = buffer_take(&buffer);
    workbench_say(workbench, failed, text);
    free(text);
}

bool workbench_take_reply(Workbench *workbench, Reply reply)
{
    workbench->epoch++;
    workbench->chosen_point = -1;
    workbench->overlay = NULL;
    workbench_say(workbench, reply.failed, reply.text);
    workbench->message_is_reply = workbench->message != NULL;
    free(reply.text);
    return !reply.failed;
}

bool workbench_run(Workbench *workbench, const char *command)
{
    return workbench_take_reply(workbench, session_run(workbench->session, command));
}

bool workbench_run_format(Workbench *workbench, const char *format, ...)
{
    Buffer buffer = {0};
    BUFFER_ADD_VARARGS(&buffer, format);
    char *command = buffer_take(&buffer);
    bool done = workbench_run(workbench, command);
    free(command);
    return done;
}

void workbench_prompt(Workbench *workbench, const char *initial)
{
    char *entered = workbench->read_line(workbench, ":", initial);
    const Study *before = workbench->session->study;
    Strings lines = prompt_lines(entered ? entered : "");
    for (int i = 0; i < lines.count && !workbench->session->finished; i++) {
        if (!workbench_run(workbench, lines.items[i])) {
            break;
        }
    }
    strings_free(&lines);
    free(entered);
    if (workbench->session->study != before) {
        end_lesson(workbench);
        show_first_screen(workbench);
    }
}

void offer_export(Workbench *workbench, Figure figure)
{
    char *command = must_format("export %s %s.svg", FIGURE_NAMES[figure], FIGURE_NAMES[figure]);
    workbench_prompt(workbench, command);
    free(command);
}

void workbench_tick(Workbench *workbench)
{
    workbench->playing =
        workbench_run(workbench, "step") && !study_step(workbench->session->study)->finished;
}

void workbench_on_click(Workbench *workbench, Rect rect, Action *act, int value)
{
    APPEND(workbench->click_areas, (ClickArea){rect, act, value});
}

Ink status_ink(slt_status status)
{
    return status == SLT_OPTIMAL || status == SLT_FEASIBLE ? INK_GOOD
           : status == SLT_INFEASIBLE                      ? INK_BAD
                                                           : INK_WARNING;
}

void workbench_draw(Workbench *workbench, Grid *grid)
{
    notice_study(workbench);
    Rect rect = grid_bounds(grid);
    workbench->width = grid->width;
    workbench->session->width = larger(grid->width, LEAST_WIDTH) - 3;
    workbench->click_areas.count = 0;
    Rect footer = rect;
    cut_bottom(&rect, 1);
    if (grid->width < LEAST_WIDTH || grid->height < LEAST_HEIGHT) {
        char *plea =
            must_format("The workbench needs %d columns and %d lines.", LEAST_WIDTH, LEAST_HEIGHT);
        draw_notice(grid, rect, plea);
        free(plea);
    } else {
        const View *view = workbench_front(workbench);
        draw_header(workbench, grid, &rect);
        draw_lesson_panel(workbench, grid, &rect);
        if (view->has_timeline) {
            draw_timeline(workbench, grid, cut_top(&rect, 1));
        }
        view->draw(workbench, grid, rect);
    }
    draw_footer(workbench, grid, footer);
}
