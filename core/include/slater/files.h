/* Models as text: reading, editing and writing. */
#ifndef SLATER_FILES_H
#define SLATER_FILES_H

#include <slater/model.h>

/* Start from `{.size = sizeof(slt_read_options)}`; zero is every field's default. */
typedef struct slt_read_options {
    size_t size;
    const char *format;            /* "slt", "lp", "mps", "mod" or "nl"; NULL to detect it */
    const char *const *data_files; /* for "mod" and "slt"; ends with NULL */
    const char *const *parameters; /* "NAME=VALUE" overrides; ends with NULL */
    slt_progress_callback progress;
    void *progress_context;
} slt_read_options;

/* "-" is standard input. The options may be NULL. */
SLT_API slt_model *slt_model_read(const char *path, const slt_read_options *options,
                                  slt_error *error);
/* The same from memory; `name` stands for the file's name. */
SLT_API slt_model *slt_model_parse(const char *name, const void *bytes, size_t size,
                                   const slt_read_options *options, slt_error *error);

/* Writes "slt", "lp" or "mps"; with a NULL format the path's extension decides. If `notes` is not
 * NULL it receives what the format could not keep, a line each, or NULL if nothing was lost. */
SLT_API bool slt_model_write(const slt_model *model, const char *path, const char *format,
                             char **notes, slt_error *error);

/* A new model: this one after some .slt statements, of which the last needs no semicolon.
 * A declaration replaces the one of the same name. The given model does not change. */
SLT_API slt_model *slt_model_edit(const slt_model *model, const char *statements,
                                  slt_progress_callback progress, void *progress_context,
                                  slt_error *error);

/* A variable's or constraint's name, or a glob, as it must be written in a statement. */
SLT_API char *slt_quote_name(const char *name);

/* A function in .slt notation: a constraint's body without its sides, or the objective. */
SLT_API char *slt_model_formula(const slt_model *model, int function, slt_error *error);

typedef struct slt_statement {
    const char *keyword;                /* "param", "var", "minimize", "subject to", "hard", ... */
    const char *name;                   /* what it declares, or NULL */
    size_t start, end;                  /* its bytes in the listing's text, semicolon included */
    int first_function, function_count; /* the functions that it gives rise to */
} slt_statement;

/* A model as .slt text that reads back as the same model: the user's own where there is one. */
typedef struct slt_listing {
    const char *text;
    int statement_count;
    slt_statement **statements;
} slt_listing;

SLT_API slt_listing *slt_model_listing(const slt_model *model, slt_error *error);
/* The same, for a model so large that its user may want to stop. */
SLT_API slt_listing *slt_model_listing_with_progress(const slt_model *model,
                                                     slt_progress_callback progress,
                                                     void *progress_context, slt_error *error);
SLT_API void slt_listing_free(slt_listing *listing);

/* Any text file as UTF-8 with "\n" line ends, unpacked and decoded as a model's would be. */
SLT_API char *slt_read_text(const char *path, slt_error *error);
/* Writes a file whole or not at all. A device, pipe or link is written through; "-" is standard
 * output. */
SLT_API bool slt_write_file(const char *path, const void *bytes, size_t size, slt_error *error);

#endif
