#include "io/word.h"

#include "base/text/number.h"
#include "io/file/decode.h"

#include <math.h>
#include <string.h>

int word_shown_length(Word word)
{
    enum { LONGEST_SHOWN = 120 };
    if (word.length <= LONGEST_SHOWN) {
        return (int)word.length;
    }
    int length = LONGEST_SHOWN;
    while (continues_character(word.start[length])) {
        length--;
    }
    return length;
}

const char *next_line(const char *at)
{
    const char *end = *at == '\n' ? at : strchrnul(at, '\n');
    return *end ? end + 1 : end;
}

Word word_trimmed(const char *start, const char *end)
{
    while (start < end && is_blank(*start)) {
        start++;
    }
    while (end > start && (is_blank(end[-1]) || end[-1] == '\n')) {
        end--;
    }
    return (Word){start, (size_t)(end - start)};
}

Word word_of(const char *string)
{
    return (Word){string, strlen(string)};
}

bool words_equal(Word first, Word second)
{
    return first.length == second.length &&
           (first.length == 0 || memcmp(first.start, second.start, first.length) == 0);
}

/* Not tolower(), which in a Turkish locale takes I to a dotless i. */
static int lower_case(char byte)
{
    return byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte;
}

bool word_is(Word word, const char *keywords)
{
    for (const char *at = keywords;; at++) {
        size_t same = 0;
        while (same < word.length && *at && *at != '|' && *at == lower_case(word.start[same])) {
            same++;
            at++;
        }
        if (same == word.length && (*at == '|' || !*at)) {
            return true;
        }
        while (*at && *at != '|') {
            at++;
        }
        if (!*at) {
            return false;
        }
    }
}

bool word_number(Word word, double *number)
{
    size_t taken = number_scan(word.start, word.length, number);
    if (taken == word.length) {
        return taken > 0;
    }
    char copy[2 * NUMBER_TEXT_SIZE];
    if (taken > 0 && lower_case(word.start[taken]) == 'd' && word.length <= sizeof copy) {
        memcpy(copy, word.start, word.length);
        copy[taken] = 'e';
        return number_scan(copy, word.length, number) == word.length;
    }
    size_t typeset_minus = strlen("−");
    if (word.length > typeset_minus && memcmp(word.start, "−", typeset_minus) == 0) {
        Word rest = {word.start + typeset_minus, word.length - typeset_minus};
        bool plain = is_digit(*rest.start) && word_number(rest, number);
        *number = plain ? -*number : NAN;
        return plain;
    }
    *number = *word.start == '-' ? -INFINITY : INFINITY;
    return word_is(word, "inf|+inf|-inf|infinity|+infinity|-infinity");
}
