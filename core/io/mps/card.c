#include "io/mps/card.h"

#include "io/file/decode.h"

#include <string.h>

/* A quoted label may hold blanks. It is a whole field, or a whole subscript as in x(1,'a b'). */
static Word field_at(const char *start)
{
    Word field = word_at(start);
    for (const char *at = field.start; at < word_end(field); at++) {
        if ((*at != '\'' && *at != '"') || (at > field.start && !strchr("([,", at[-1]))) {
            continue;
        }
        const char *close = at + 1 + strcspn(at + 1, *at == '"' ? "\"\n" : "'\n");
        if (*close != *at) {
            break;
        }
        if (strchr(at > field.start ? ")]," : " \t\n", close[1])) {
            field = close < word_end(field)
                        ? field
                        : (Word){field.start, (size_t)(word_end(word_at(close)) - field.start)};
            at = close;
        }
    }
    return field;
}

void card_split(Card *card, const char *line, bool quoted)
{
    card->start = line;
    card->end = line;
    card->count = 0;
    while (card->count < MOST_FIELDS) {
        Word field = quoted ? field_at(card->end) : word_at(card->end);
        card->end = word_end(field);
        if (field.length == 0) {
            return;
        }
        card->fields[card->count++] = field;
    }
}

static const char *advance(const char *at, int columns)
{
    for (; columns > 0 && *at && *at != '\n'; columns--) {
        do {
            at++;
        } while (continues_character(*at));
    }
    return at;
}

void card_split_fixed(Card *card, const Source *source)
{
    /* A number may run on into the gap after it. Columns 73 to 80 number the cards. */
    static const struct {
        int gap, width;
    } FIELDS[] = {{1, 2}, {1, 8}, {2, 8}, {1, 15}, {1, 8}, {1, 24}};
    const char *at = card->start;
    card->count = 0;
    for (int i = 0; i < LENGTH(FIELDS); i++) {
        const char *start = advance(at, FIELDS[i].gap);
        Word stray = word_trimmed(at, start);
        if (stray.length > 0 && card->count > 2 && *card->fields[card->count - 1].start == '$') {
            return; /* within a comment */
        }
        if (stray.length > 0) {
            fail_at(SLT_ERROR_INPUT, source, stray.start,
                    "names with spaces need the fixed format, but this lies between its fields");
        }
        at = advance(start, FIELDS[i].width);
        Word field = word_trimmed(start, at);
        if (field.length > 0) {
            card->fields[card->count++] = field;
        }
    }
}

MpsSection card_section(const Card *card, MpsSection current)
{
    static const struct {
        const char *keywords;
        int most_fields; /* with more, it is a data line that was not indented */
    } HEADERS[] = {
        [MPS_NAME] = {"name", MOST_FIELDS},
        [MPS_OBJSENSE] = {"objsense|objsens", 2},
        [MPS_OBJNAME] = {"objname", MOST_FIELDS},
        [MPS_ROWS] = {"rows|lazycons|usercuts|delayedrows|modelcuts", 1},
        [MPS_COLUMNS] = {"columns", 1},
        [MPS_RHS] = {"rhs", 2},
        [MPS_RANGES] = {"ranges", 2},
        [MPS_BOUNDS] = {"bounds", 2},
        [MPS_QUADOBJ] = {"quadobj|quads|hessian", 2},
        [MPS_QSECTION] = {"qsection", MOST_FIELDS},
        [MPS_QMATRIX] = {"qmatrix", 2},
        [MPS_QCMATRIX] = {"qcmatrix", MOST_FIELDS},
        [MPS_SOS] = {"sos|sets", 1},
        [MPS_INDICATORS] = {"indicators", 1},
        [MPS_GENCONS] = {"gencons", 1},
        [MPS_CSECTION] = {"csection", MOST_FIELDS},
        [MPS_UNSUPPORTED] = {"pwlobj|pwlnam|pwlcon|scenarios", MOST_FIELDS},
        [MPS_ENDATA] = {"endata", MOST_FIELDS},
    };
    bool indented = card->fields[0].start != card->start;
    if (indented && card->count > 1 && current > MPS_OBJSENSE) {
        return MPS_NO_SECTION;
    }
    for (int section = MPS_NAME; section < LENGTH(HEADERS); section++) {
        if (word_is(card->fields[0], HEADERS[section].keywords)) {
            bool commented = card->count > 1 && *card->fields[1].start == '$';
            bool names_column = section == MPS_NAME && current == MPS_COLUMNS;
            bool fits = (card->count <= HEADERS[section].most_fields || commented) && !names_column;
            return fits ? (MpsSection)section : MPS_NO_SECTION;
        }
    }
    return MPS_NO_SECTION;
}

Word card_rest(const Card *card, int field)
{
    return field < card->count ? word_trimmed(card->fields[field].start, card->end)
                               : (Word){card->end, 0};
}
