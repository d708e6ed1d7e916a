#include "lesson/lesson_file.h"

#include "command/table.h"

#include <stdlib.h>
#include <string.h>

static const char BLANKS[] = " \t";

static char *trimmed_copy(const char *start, size_t length)
{
    while (length > 0 && strchr(BLANKS, start[length - 1])) {
        length--;
    }
    size_t lead = length > 0 ? strspn(start, BLANKS) : 0;
    return must(strndup(start + lead, length - lead));
}

static void extend(char **text, const char *between, const char *more)
{
    char *longer = *text ? must_format("%s%s%s", *text, between, more) : must_copy(more);
    free(*text);
    *text = longer;
}

/* A lesson may come from anyone, so it cannot touch the learner's files. */
static bool reaches_outside(const char *line)
{
    char *word = must(strndup(line, strcspn(line, " \t;")));
    const Command *command = command_named(word);
    free(word);
    return command && (command->run == command_save || command->run == command_export ||
                       command->run == command_dump || command->run == command_edit ||
                       command->run == command_recover || command->run == command_quit);
}

/* These return NULL, or what is wrong with the line. */

static const char *add_action(LessonPage *page, PageActionKind kind, const char *rest, int line)
{
    PageAction *last =
        page->actions.count > 0 ? &page->actions.items[page->actions.count - 1] : NULL;
    bool after = page->text != NULL;
    if (kind == ACTION_MODEL && last && last->kind == ACTION_MODEL && last->after == after) {
        extend(&last->text, "\n", rest + (*rest == ' '));
        return NULL;
    }
    APPEND(page->actions, (PageAction){kind, line, trimmed_copy(rest, strlen(rest)), after});
    return kind == ACTION_COMMAND &&
                   reaches_outside(page->actions.items[page->actions.count - 1].text)
               ? "a lesson cannot write files, start an editor or quit"
               : NULL;
}

static const char *add_option(LessonPage *page, const char *rest, int line)
{
    const char *arrow = strstr(rest, "=>");
    if (!arrow) {
        return "a choice has the form '* text => condition'";
    }
    if (page->options.count == MOST_CHOICES) {
        return "a question has at most four choices";
    }
    const char *condition = arrow + strlen("=>");
    APPEND(page->options, (Option){line, trimmed_copy(rest, (size_t)(arrow - rest)),
                                   trimmed_copy(condition, strlen(condition)), NULL});
    return NULL;
}

static const char *add_text(LessonPage *page, const char *text, int line)
{
    if (page->options.count > 0 ||
        (page->actions.count > 0 && page->actions.items[page->actions.count - 1].after)) {
        return "a page has one piece of text; begin the next page with '---'";
    }
    page->line = page->text ? page->line : line;
    /* An indented line, such as a formula, stands by itself. */
    const char *last = page->text ? strrchr(page->text, '\n') : NULL;
    extend(&page->text, *text == ' ' || (last && last[1] == ' ') ? "\n" : " ", text);
    return NULL;
}

static const char *add_line(LessonPage *page, const char *text, int line)
{
    if (*text == '#' || !text[strspn(text, BLANKS)]) {
        return NULL;
    }
    bool marked = text[1] == ' ' || text[1] == '\0';
    if (marked && *text == '!' && page->options.count > 0) {
        extend(&page->options.items[page->options.count - 1].explanation, " ",
               text + 1 + (text[1] == ' '));
        return NULL;
    }
    switch (marked ? *text : '\0') {
    case '>':
        return add_action(page, ACTION_COMMAND, text + 1, line);
    case '|':
        return add_action(page, ACTION_MODEL, text + 1, line);
    case '=':
        return add_action(page, ACTION_REMEMBER, text + 1, line);
    case '*':
        return add_option(page, text + 1, line);
    default:
        return add_text(page, text, line);
    }
}

static const char *page_fault(const LessonPage *page)
{
    return !page->text                ? "the page that ends here has no text"
           : page->options.count == 1 ? "the question that ends here needs at least two choices"
                                      : NULL;
}

static const char *add_lines(LessonFile *file, char *rest, int *line)
{
    const char *title = strsep(&rest, "\n");
    if (*title != '#') {
        return "a lesson begins with '# ' and its title";
    }
    file->title = trimmed_copy(title + 1, strlen(title + 1));
    APPEND(file->pages, (LessonPage){0});
    const char *fault = NULL;
    while (rest && *rest && !fault) {
        const char *text = strsep(&rest, "\n");
        LessonPage *page = &file->pages.items[file->pages.count - 1];
        ++*line;
        if (strncmp(text, "---", strlen("---")) != 0) {
            fault = add_line(page, text, *line);
        } else if (page->text || page->actions.count > 0 || page->options.count > 0) {
            fault = page_fault(page);
            APPEND(file->pages, (LessonPage){0});
        }
    }
    const LessonPage *last = &file->pages.items[file->pages.count - 1];
    if (!fault && last->options.count > 0) {
        return "a page must follow the last question, to say what happened";
    }
    return fault ? fault : page_fault(last);
}

char *lesson_problem(const LessonFile *file, int line, char *cause)
{
    char *problem = must_format("%s:%d: %s", file->path, line, cause);
    free(cause);
    return problem;
}

bool lesson_file_read(LessonFile *file, const char *path, char **problem)
{
    *file = (LessonFile){.path = must_copy(path)};
    slt_error error;
    char *text = slt_read_text(path, &error);
    if (!text) {
        *problem = must_copy(error.message);
        return false;
    }
    int line = 1;
    const char *fault = add_lines(file, text, &line);
    free(text);
    if (fault) {
        *problem = lesson_problem(file, line, must_copy(fault));
    }
    return !fault;
}

void lesson_file_free(LessonFile *file)
{
    for (int i = 0; i < file->pages.count; i++) {
        LessonPage *page = &file->pages.items[i];
        for (int j = 0; j < page->actions.count; j++) {
            free(page->actions.items[j].text);
        }
        for (int j = 0; j < page->options.count; j++) {
            free(page->options.items[j].text);
            free(page->options.items[j].condition);
            free(page->options.items[j].explanation);
        }
        free(page->actions.items);
        free(page->options.items);
        free(page->text);
    }
    free(file->pages.items);
    free(file->path);
    free(file->title);
}
