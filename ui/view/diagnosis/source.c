/* The line of text behind a suspect, a member or a change. */
#include "view/diagnosis/actions.h"

#include "report/writer.h"
#include "study/study_file.h"
#include "support/buffer.h"
#include "support/paths.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { LINES_ABOVE = 3, LINES_BELOW = 200, LONGEST_LINE = 400 };

static slt_source source_of(const Study *study, const Subject *subject)
{
    if (subject->suspect && subject->suspect->parameter) {
        return subject->suspect->parameter_source;
    }
    /* A diagnosis that was saved has the lines of the file, which the study no longer follows. */
    if (subject->suspect && subject->suspect->source.file &&
        !(study->origin && is_study_path(study->origin))) {
        return subject->suspect->source;
    }
    slt_member member = subject->members.items[0];
    return slt_model_source(study_now(study)->model, member.kind, member.index, member.side);
}

/* Whether its lines are those of the Model screen. They are once the model has been read from
 * .slt text, which is how studies are stored and how $EDITOR gets them. */
static bool is_in_listing(const Study *study, slt_source source)
{
    const char *extension = strrchr(source.file, '.');
    bool from_text = !study->origin || is_study_path(study->origin) ||
                     (extension && strcmp(extension, ".slt") == 0);
    for (int i = 1; i <= study->current; i++) {
        from_text |= !study->versions.items[i].statements;
    }
    return from_text && strcmp(source.file, slt_model_about(study_now(study)->model)->name) == 0;
}

/* To free(), or NULL. Only a regular file can be read a second time. */
static char *text_of(const Study *study, slt_source source)
{
    if (is_in_listing(study, source)) {
        slt_listing *listing = slt_model_listing(study_now(study)->model, NULL);
        char *text = listing ? must_copy(listing->text) : NULL;
        slt_listing_free(listing);
        return text;
    }
    struct stat status;
    bool readable =
        strcmp(source.file, "-") != 0 && stat(source.file, &status) == 0 && S_ISREG(status.st_mode);
    return readable ? slt_read_text(source.file, NULL) : NULL;
}

/* The start of that line, from 1, or the text's end. */
static const char *line_at(const char *text, int line)
{
    for (; line > 1 && *text; line--) {
        text = strchrnul(text, '\n');
        text += *text != '\0';
    }
    return text;
}

static int shown_length(const char *line)
{
    return (int)(strchrnul(line, '\n') - line < LONGEST_LINE ? strchrnul(line, '\n') - line
                                                             : LONGEST_LINE);
}

void report_source(Report *report, const Study *study, const Subject *subject, int width)
{
    slt_source source = source_of(study, subject);
    if (!source.file) {
        return;
    }
    Writer writer = writer_start(report, study_now(study)->model, (ReportOptions){.width = width});
    say(&writer, ROLE_HEADING, "%s, line %d", title_of(source.file), source.line);
    char *text = text_of(study, source);
    if (text) {
        const char *line = line_at(text, source.line);
        say(&writer, ROLE_ALGEBRA, "%*s%.*s", INDENT, "", shown_length(line), line);
    }
    free(text);
    writer_finish(&writer);
}

void show_source(Workbench *workbench, const Subject *subject)
{
    const Study *study = workbench->session->study;
    slt_source source = source_of(study, subject);
    if (!source.file) {
        workbench_say(workbench, true, "Its line is not known.");
        return;
    }
    if (is_in_listing(study, source)) {
        show_model_line(workbench, source.line);
        return;
    }
    char *text = text_of(study, source);
    if (!text) {
        workbench_say_format(workbench, true, "It is on line %d of %s, which cannot be read again.",
                             source.line, source.file);
        return;
    }
    Buffer excerpt = {0};
    buffer_format(&excerpt, "%s, line %d\n", source.file, source.line);
    int number = larger(1, source.line - LINES_ABOVE);
    for (const char *line = line_at(text, number); *line && number <= source.line + LINES_BELOW;
         line = line_at(line, 2), number++) {
        buffer_format(&excerpt, "\n%s%6d  %.*s", number == source.line ? ">" : " ", number,
                      shown_length(line), line);
    }
    open_pager(workbench, excerpt.bytes, false);
    free(excerpt.bytes);
    free(text);
}
