#include "base/text/match.h"

#include <slater/common.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

static const char *next_character(const char *text)
{
    do {
        text++;
    } while (((unsigned char)*text & 0xC0) == 0x80);
    return text;
}

/* The character at `text` in lower case, as the locale has it; WEOF if it has no such character. */
static wint_t lower_case(const char *text)
{
    wchar_t wide;
    size_t length = (size_t)(next_character(text) - text);
    return mbrtowc(&wide, text, length, &(mbstate_t){0}) == length ? towlower((wint_t)wide) : WEOF;
}

bool glob_matches(const char *glob, const char *name, bool ignore_case)
{
    const char *after_star = NULL;
    const char *retry = NULL;
    while (*name) {
        if (*glob == '*') {
            after_star = ++glob;
            retry = name;
        } else if (*glob == '?' || (ignore_case && *glob && lower_case(glob) != WEOF &&
                                    lower_case(glob) == lower_case(name))) {
            glob = next_character(glob);
            name = next_character(name);
        } else if (*glob == *name) {
            glob++;
            name++;
        } else if (after_star) {
            glob = after_star;
            retry = next_character(retry);
            name = retry;
        } else {
            return false;
        }
    }
    return glob[strspn(glob, "*")] == '\0';
}

enum { LONGEST_WORD = 64 };

static int least(int first, int second)
{
    return first < second ? first : second;
}

/* Insertions, deletions, changes and swaps of neighbours, ignoring case. */
static int edit_distance(const char *first, int first_length, const char *second, int second_length)
{
    int table[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (int i = 0; i <= first_length; i++) {
        for (int j = 0; j <= second_length; j++) {
            if (i == 0 || j == 0) {
                table[i][j] = i + j;
                continue;
            }
            int best = table[i - 1][j - 1] + (strncasecmp(&first[i - 1], &second[j - 1], 1) != 0);
            best = least(best, least(table[i - 1][j], table[i][j - 1]) + 1);
            if (i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1]) {
                best = least(best, table[i - 2][j - 2] + 1);
            }
            table[i][j] = best;
        }
    }
    return table[first_length][second_length];
}

void suggestion_consider(Suggestion *suggestion, const char *candidate)
{
    int length = (int)strnlen(suggestion->word, LONGEST_WORD + 1);
    int candidate_length = (int)strnlen(candidate, LONGEST_WORD + 1);
    int allowed = least(3, (length + 1) / 3);
    if (length > LONGEST_WORD || candidate_length > LONGEST_WORD ||
        length - candidate_length > allowed || candidate_length - length > allowed) {
        return;
    }
    int distance = edit_distance(suggestion->word, length, candidate, candidate_length);
    if (distance <= allowed && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

const char *slt_nearest_word(const char *word, const char *const *candidates, int count)
{
    Suggestion suggestion = {.word = word};
    for (int i = 0; i < count; i++) {
        suggestion_consider(&suggestion, candidates[i]);
    }
    return suggestion.best;
}
