/* Errors, progress and the version. */
#ifndef SLATER_COMMON_H
#define SLATER_COMMON_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
#define SLT_API extern "C" __attribute__((visibility("default")))
#else
#define SLT_API __attribute__((visibility("default")))
#endif

typedef enum slt_error_code {
    SLT_OK,
    SLT_ERROR_INPUT,    /* the text of a model, edit, run or answer is wrong */
    SLT_ERROR_ARGUMENT, /* the caller passed a value that makes no sense */
    SLT_ERROR_FILE,     /* a file could not be read or written */
    SLT_ERROR_LIMIT,    /* past one of the stated limits */
    SLT_ERROR_MEMORY,
    SLT_ERROR_SOLVER,      /* a subproblem's solver broke down */
    SLT_ERROR_INTERRUPTED, /* stopped before there was anything to return */
} slt_error_code;

enum { SLT_MESSAGE_SIZE = 1024 };

/* Fixed. The message may span lines, and quotes the user's text as it is. */
typedef struct slt_error {
    slt_error_code code;
    int line, column; /* from 1; 0 when the error has no place */
    char message[SLT_MESSAGE_SIZE];
} slt_error;

/* Leaves only the cause, for an error in text that a program wrote and its user never saw. */
SLT_API void slt_error_drop_place(slt_error *error);

typedef struct slt_progress {
    const char *stage; /* what is being done, in a few words */
    double seconds;    /* since the call began */
    /* From slt_diagnose(), or else NULL: the verdict, and the conflicts, suspects and repair as far
     * as they are known. Read it during the callback only. */
    const struct slt_answer *known;
} slt_progress;

/* Called many times a second during long work. Return false to stop that work. */
typedef bool (*slt_progress_callback)(const slt_progress *progress, void *context);

/* The candidate that a mistyped word most likely meant, or NULL if none is close. */
SLT_API const char *slt_nearest_word(const char *word, const char *const *candidates, int count);

/* "MAJOR.MINOR.PATCH" of the library in use. */
SLT_API const char *slt_version(void);

#endif
