/* A .lesson file (docs/lessons.md), taken apart. */
#ifndef LESSON_LESSON_FILE_H
#define LESSON_LESSON_FILE_H

#include "support/memory.h"

#include <stdbool.h>

enum { MOST_CHOICES = 4 };

typedef enum PageActionKind { ACTION_COMMAND, ACTION_MODEL, ACTION_REMEMBER } PageActionKind;

/* Something that a page does. */
typedef struct PageAction {
    PageActionKind kind;
    int line;
    char *text;
    bool after; /* it follows the page's text, so it waits for the learner */
} PageAction;

typedef struct Option {
    int line;
    char *text, *condition;
    char *explanation; /* for a learner who chose it wrongly, or NULL */
} Option;

typedef struct LessonPage {
    int line; /* of its text */
    char *text;
    ARRAY(PageAction) actions;
    ARRAY(Option) options;
} LessonPage;

typedef struct LessonFile {
    char *path, *title;
    ARRAY(LessonPage) pages;
} LessonFile;

/* False, with `problem` to free(), if it cannot be read. Free the file either way. */
bool lesson_file_read(LessonFile *file, const char *path, char **problem);
void lesson_file_free(LessonFile *file);
/* "path:line: cause", to free(). It takes the cause. */
char *lesson_problem(const LessonFile *file, int line, char *cause);

#endif
