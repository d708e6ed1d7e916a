/* Where the program's own files are. */
#ifndef SUPPORT_PATHS_H
#define SUPPORT_PATHS_H

#include "support/memory.h"

/* A sample or a lesson that comes with the program. Its title is its file's first comment. */
typedef struct Resource {
    char *name, *title, *path;
} Resource;
typedef ARRAY(Resource) Resources;

/* In order of file name. A leading number such as "1-" orders a file and is no part of its name. */
Resources list_samples(void);
Resources list_lessons(void);
void resources_free(Resources *resources);
/* The path of the one with this name, to free(), or NULL. */
char *find_sample(const char *name);
char *find_lesson(const char *name);

/* The file's name without its folder; for a sample, also without its leading number. */
const char *title_of(const char *path);

/* A path in $XDG_STATE_HOME/slater, to free(); NULL if that folder cannot be made. */
char *state_path(const char *name);

#endif
