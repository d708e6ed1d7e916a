/* A guided lesson: pages of text and questions that drive a session with ordinary commands. */
#ifndef LESSON_LESSON_H
#define LESSON_LESSON_H

#include "command/session.h"

typedef struct Lesson Lesson;

typedef struct Page {
    const char *title; /* the lesson's */
    int number, count; /* from 1 */
    const char *text;  /* five lines of 78 columns once wrapped, or seven after a wrong answer */
    int choice_count;  /* above 0 while the page waits for a prediction; at most 4 */
    const char *const *choices;
    const char *replies; /* of the commands since the last page, for a host without screens */
} Page;

/* Takes a lesson's name or a path, and runs the first page's commands. On failure it returns NULL
 * and sets `problem`, to free(). */
Lesson *lesson_open(Session *session, const char *name, char **problem);
/* NULL once the lesson has ended. */
const Page *lesson_page(const Lesson *lesson);
/* Answers the page's question with a choice from 0, or goes on from a page that has none. The real
 * method then runs, and the next page says what happened. False, with `problem`, on a failure. */
bool lesson_continue(Lesson *lesson, int choice, char **problem);
/* Turns back one page, by playing the lesson again up to there with the same answers. On the first
 * page, or if the learner would rather keep their edits, it does nothing. */
bool lesson_turn_back(Lesson *lesson, char **problem);
void lesson_free(Lesson *lesson);

#endif
