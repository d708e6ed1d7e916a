/* A report as lines for a terminal. */
#include "report/report.h"

#include "support/buffer.h"
#include "support/display.h"

#include <stdlib.h>
#include <string.h>

/* A heading sits on its section, and a table on the sentence that leads to it. */
static bool blank_before(const Report *report, int index)
{
    if (index == 0) {
        return false;
    }
    Role role = report->items[index].role;
    Role before = report->items[index - 1].role;
    return role == ROLE_HEADING || role == ROLE_VERDICT ||
           (role == ROLE_PROSE && before != ROLE_HEADING);
}

/* A line end can come only from a name, which must not start a line of its own. */
static char *one_line(const char *text)
{
    Buffer line = {0};
    for (const char *end = strchr(text, '\n'); end; end = strchr(text, '\n')) {
        buffer_format(&line, "%.*s\\x0a", (int)(end - text), text);
        text = end + 1;
    }
    buffer_add(&line, text);
    return buffer_take(&line);
}

Report report_lines(const Report *report, int width)
{
    Report lines = {0};
    for (int i = 0; i < report->count; i++) {
        const Paragraph *paragraph = &report->items[i];
        if (blank_before(report, i)) {
            APPEND(lines, (Paragraph){ROLE_PROSE, must_copy(""), 0});
        }
        char *line = one_line(paragraph->text);
        Strings wrapped = display_wrap(line, width);
        free(line);
        for (int k = 0; k < wrapped.count; k++) {
            APPEND(lines, (Paragraph){paragraph->role, wrapped.items[k], paragraph->subject});
        }
        free(wrapped.items);
    }
    return lines;
}
