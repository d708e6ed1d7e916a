#include "report/names.h"

#include "support/display.h"

#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_STEM = 60, /* a longer one is cut even where it would fit, to the next */
    CUT_STEM = 44,
    MOST_CUT_NAMES = 1000, /* that are kept apart from each other */
};

const char *plain_name(Writer *writer, const char *name)
{
    size_t length = 0;
    const char *start = slt_plain_name(name, &length);
    if (start == name) {
        return name;
    }
    const char *plain = phrase(writer, "%.*s", (int)length, start);
    return writer->model && slt_model_find_constraint(writer->model, plain) >= 0 ? name : plain;
}

static const char *indices_of(const char *name)
{
    return name + strcspn(name, "[(");
}

int index_width(const char *name)
{
    return shown_width(indices_of(name));
}

/* Skips that many columns. A wide character on the boundary is skipped only if `at_least`. */
static const char *after_columns(const char *text, int columns, bool at_least)
{
    while (*text && columns > 0) {
        const char *next = text;
        next_code_point(&next);
        char character[8] = {0};
        memcpy(character, text, (size_t)(next - text));
        columns -= shown_width(character);
        text = columns >= 0 || at_least ? next : text;
    }
    return text;
}

static const char *cut_middle(Writer *writer, const char *text, int width)
{
    int whole = shown_width(text);
    if (whole <= width) {
        return text;
    }
    int room = width - shown_width("…");
    const char *head_end = after_columns(text, room / 2, false);
    return phrase(writer, "%.*s…%s", (int)(head_end - text), text,
                  after_columns(text, whole - (room - room / 2), true));
}

/* The start of the text, and the part where it first differs from another. */
static const char *cut_at_difference(Writer *writer, const char *text, const char *other, int width)
{
    const char *word = text;
    for (const char *at = text; *at && *at == *other; at++, other++) {
        word = strchr("_ .-,", *at) ? at + 1 : word;
        if (at - word > width / 4) {
            next_code_point(&word);
        }
    }
    int room = width - 2 * shown_width("…");
    return phrase(writer, "%.*s…%.*s…", (int)(after_columns(text, room / 3, false) - text), text,
                  (int)(after_columns(word, room - room / 3, false) - word), word);
}

/* Two names that differ only in their middles must not look alike. */
static const char *cut_apart(Writer *writer, const char *text, int width)
{
    const char *cut = cut_middle(writer, text, width);
    for (int k = 0; cut != text && k < writer->cut_names.count; k++) {
        CutName known = writer->cut_names.items[k];
        if (strcmp(known.cut, cut) == 0) {
            return strcmp(known.whole, text) == 0
                       ? cut
                       : cut_at_difference(writer, text, known.whole, width);
        }
    }
    if (cut != text && writer->cut_names.count < MOST_CUT_NAMES) {
        APPEND(writer->cut_names, (CutName){text, cut});
    }
    return cut;
}

const char *name_within(Writer *writer, const char *name, int width)
{
    const char *indices = indices_of(name);
    if (indices - name <= LONGEST_STEM && shown_width(name) <= width) {
        return name;
    }
    writer->shortened = true;
    int room = width - shown_width(indices);
    int least = width < 2 * SHORTEST_STEM ? width / 2 : SHORTEST_STEM;
    room = room < least ? least : room;
    room = indices - name > LONGEST_STEM && room > CUT_STEM ? CUT_STEM : room;
    const char *stem = cut_apart(writer, phrase(writer, "%.*s", (int)(indices - name), name), room);
    return phrase(writer, "%s%s", stem, cut_middle(writer, indices, width - shown_width(stem)));
}

const char *shown_name(Writer *writer, const char *name)
{
    name = plain_name(writer, name);
    return writer->options.complete
               ? name
               : name_within(writer, name, writer->options.width - LINE_MARGIN);
}
