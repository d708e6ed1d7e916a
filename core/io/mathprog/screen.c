#include "io/mathprog/screen.h"

#include "base/hash_table.h"
#include "base/limits.h"
#include "base/text/number.h"
#include "io/word.h"

#include <string.h>

/* Of operators and names in one statement. The translator needs about 100 bytes of stack for each.
 */
enum { MOST_WORDS = 10000 };

static bool is_name_byte(char byte)
{
    return is_letter(byte) || is_digit(byte) || byte == '_';
}

static const char *skip_space(const char *at)
{
    for (;;) {
        at += strspn(at, " \t\n\f\v");
        if (*at == '#') {
            at = next_line(at);
        } else if (at[0] == '/' && at[1] == '*') {
            const char *end = strstr(at + 2, "*/");
            at = end ? end + 2 : at + strlen(at);
        } else {
            return at;
        }
    }
}

/* Comments and strings are delimited just as GLPK does it, or a statement could hide in one.
 * The token is empty at the end of the text. */
static Word token_after(Word previous)
{
    const char *start = skip_space(word_end(previous));
    const char *end = start;
    if (*start == '"' || *start == '\'') {
        while (*end == *start) { /* a doubled quote goes on with the string */
            end += 1 + strcspn(end + 1, (char[]){*start, '\n', '\0'});
            end += *end == *start;
        }
    } else if (is_name_byte(*start)) {
        while (is_name_byte(*end) || (is_digit(*start) && *end == '.' && end[1] != '.') ||
               (is_digit(*start) && *end == '+' && (end[-1] == 'e' || end[-1] == 'E'))) {
            end++;
        }
    } else if (*start) {
        end += strncmp(start, "..", 2) == 0 || strncmp(start, ":=", 2) == 0 ? 2 : 1;
    }
    return (Word){start, (size_t)(end - start)};
}

static bool is(Word token, const char *text)
{
    return words_equal(token, word_of(text));
}

static int bracket_step(Word token)
{
    return token.length != 1 ? 0 : strchr("([{", *token.start) ? 1 : -!!strchr(")]}", *token.start);
}

/* Outside brackets, and outside the condition of an `if`, > can only redirect. */
static void screen_printf(const Source *model, Word token)
{
    for (int depth = 0; token.length > 0 && !is(token, ";"); token = token_after(token)) {
        depth += bracket_step(token) + is(token, "if") - is(token, "then");
        if (depth <= 0 && is(token, ">")) {
            fail_at(SLT_ERROR_INPUT, model, token.start,
                    "refused: this printf would write to a file; remove its > or >>, or move it "
                    "after solve, where nothing is run");
        }
    }
}

static bool is_file_driver(Word driver)
{
    Word name = {driver.start + 1, driver.length >= 2 ? driver.length - 2 : 0};
    return driver.length >= 2 && strchr("'\"", *driver.start) &&
           (is(name, "CSV") || is(name, "xBASE")) && !is(token_after(driver), "&");
}

/* table NAME [alias] IN driver ..., or table NAME [alias] {domain} OUT driver ... */
static void screen_table(const Source *model, Word keyword)
{
    Word name = token_after(keyword);
    Word direction = token_after(name);
    if (direction.length > 0 && strchr("'\"", *direction.start)) {
        direction = token_after(direction);
    }
    if (!is(direction, "IN")) {
        fail_at(SLT_ERROR_INPUT, model, keyword.start,
                "refused: the table '%.*s' would write to a file or a database; remove it, or move "
                "it after solve, where nothing is run",
                SHOWN(name));
    }
    Word driver = token_after(direction);
    if (!is_file_driver(driver)) {
        fail_at(SLT_ERROR_INPUT, model, driver.start,
                "refused: the table '%.*s' could reach a database; only the drivers \"CSV\" and "
                "\"xBASE\" are allowed",
                SHOWN(name));
    }
}

static bool ends_statements(Word token)
{
    return (is(token, "data") || is(token, "end")) && is(token_after(token), ";");
}

void mod_refuse_side_effects(const Source *model)
{
    Word previous = word_of(";");
    for (Word token = token_after((Word){model->text, 0}); token.length > 0;
         previous = token, token = token_after(token)) {
        if (is(previous, ";") && (is(token, "solve") || ends_statements(token))) {
            return;
        }
        bool may_begin = is(previous, ";") || is(previous, "}");
        if (is(token, "printf")) {
            screen_printf(model, token);
        }
        if (may_begin && is(token, "table") && is_name_byte(*token_after(token).start)) {
            screen_table(model, token);
        }
    }
}

static bool is_past_limits(Word token)
{
    double number;
    return number_scan(token.start, token.length, &number) > 0 && number > LIMIT_EXPANDED_TERMS;
}

/* Names that are given a huge value: "NAME := NUMBER" or "NAME default NUMBER". */
static void find_huge_parameters(Pool *pool, const Source *source, NameTable *huge)
{
    Word name = {source->text, 0};
    for (Word token = token_after(name); token.length > 0;
         name = token, token = token_after(token)) {
        if ((is(token, ":=") || is(token, "default")) && is_past_limits(token_after(token))) {
            names_set(pool, huge, pool_substring(pool, name.start, name.length), 0);
        }
    }
}

bool mod_suits_translator(Pool *pool, const Source *sources, int source_count)
{
    NameTable huge = {0};
    for (int i = 0; i < source_count; i++) {
        find_huge_parameters(pool, &sources[i], &huge);
    }
    int depth = 0;
    int words = 0;
    Word previous = word_of(";");
    for (Word token = token_after((Word){sources[0].text, 0});
         token.length > 0 && !(is(previous, ";") && ends_statements(token));
         previous = token, token = token_after(token)) {
        depth += bracket_step(token);
        bool is_operand = is_digit(*token.start) || strchr("'\",([{}])", *token.start);
        words = is(token, ";") ? 0 : words + !is_operand;
        /* Dates and the like make short ranges of huge numbers. */
        bool huge_range = is(token, "..") && !is_past_limits(previous) &&
                          names_find(&huge, previous.start, previous.length) < 0;
        if (huge_range) {
            Word last = token_after(token);
            huge_range = is_past_limits(last) || names_find(&huge, last.start, last.length) >= 0;
        }
        if (depth > LIMIT_NESTING || words > MOST_WORDS || huge_range) {
            return false;
        }
    }
    return true;
}
