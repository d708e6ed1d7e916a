/* Matching names: globs, and guesses at mistyped words. */
#ifndef BASE_TEXT_MATCH_H
#define BASE_TEXT_MATCH_H

#include <stdbool.h>

/* `*` and `?` are wild; everything else, brackets too, is plain text. */
bool glob_matches(const char *glob, const char *name, bool ignore_case);

/* Keeps the candidate nearest to a mistyped word. `best` stays NULL unless one is close. */
typedef struct Suggestion {
    const char *word;
    const char *best;
    int distance;
} Suggestion;

void suggestion_consider(Suggestion *suggestion, const char *candidate);

#endif
