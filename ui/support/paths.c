#include "support/paths.h"

#include <dirent.h>
#include <errno.h>
#include <libgen.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char *samples_folder(void)
{
    /* Beside the program first: in an installed tree that may have moved, or in a checkout. */
    static const char *const BESIDE_PROGRAM[] = {"../share/slater/samples", "../../samples"};
    const char *chosen = getenv("SLATER_SAMPLES");
    if (chosen && *chosen) {
        return must_copy(chosen);
    }
    char *program = realpath("/proc/self/exe", NULL);
    const char *home = program ? dirname(program) : NULL;
    char *folder = NULL;
    for (int i = 0; home && !folder && i < COUNT_OF(BESIDE_PROGRAM); i++) {
        char *candidate = must_format("%s/%s", home, BESIDE_PROGRAM[i]);
        folder = realpath(candidate, NULL);
        free(candidate);
    }
    free(program);
    return folder ? folder : must_copy(INSTALLED_SAMPLES);
}

static char *first_comment(const char *path)
{
    char line[256] = "";
    FILE *file = fopen(path, "r");
    if (file) {
        if (!fgets(line, sizeof line, file) || line[0] != '#') {
            line[0] = '\0';
        }
        fclose(file);
    }
    line[strcspn(line, "\r\n")] = '\0';
    return must_copy(line + strspn(line, "# "));
}

static const char *without_number(const char *file)
{
    size_t digits = strspn(file, "0123456789");
    return digits > 0 && file[digits] == '-' ? file + digits + 1 : file;
}

const char *title_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *file = slash ? slash + 1 : path;
    char *folder = samples_folder();
    bool sample = slash == path + strlen(folder) && strncmp(path, folder, strlen(folder)) == 0;
    free(folder);
    return sample ? without_number(file) : file;
}

static Resources list_files(const char *subfolder, const char *extension)
{
    Resources resources = {0};
    char *samples = samples_folder();
    char *folder = must_format("%s%s", samples, subfolder);
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, versionsort);
    for (int i = 0; i < count; i++) {
        const char *file = entries[i]->d_name;
        const char *dot = strrchr(file, '.');
        if (dot && dot > file && strcmp(dot, extension) == 0) {
            const char *name = without_number(file);
            char *path = must_format("%s/%s", folder, file);
            APPEND(resources, (Resource){must_format("%.*s", (int)(dot - name), name),
                                         first_comment(path), path});
        }
        free(entries[i]);
    }
    free(entries);
    free(folder);
    free(samples);
    return resources;
}

Resources list_samples(void)
{
    return list_files("", ".slt");
}

Resources list_lessons(void)
{
    return list_files("/lessons", ".lesson");
}

void resources_free(Resources *resources)
{
    for (int i = 0; i < resources->count; i++) {
        free(resources->items[i].name);
        free(resources->items[i].title);
        free(resources->items[i].path);
    }
    free(resources->items);
    *resources = (Resources){0};
}

static char *take_path(Resources resources, const char *name)
{
    char *path = NULL;
    for (int i = 0; i < resources.count && !path; i++) {
        if (strcmp(resources.items[i].name, name) == 0) {
            path = must_copy(resources.items[i].path);
        }
    }
    resources_free(&resources);
    return path;
}

char *find_sample(const char *name)
{
    return take_path(list_samples(), name);
}

char *find_lesson(const char *name)
{
    return take_path(list_lessons(), name);
}

char *state_path(const char *name)
{
    const char *state = getenv("XDG_STATE_HOME");
    const char *home = getenv("HOME");
    char *path = NULL;
    if (state && state[0] == '/') {
        path = must_format("%s/slater/%s", state, name);
    } else if (home && home[0] == '/') {
        path = must_format("%s/.local/state/slater/%s", home, name);
    } else {
        return NULL;
    }
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (access(path, F_OK) != 0 && mkdir(path, S_IRWXU) != 0 && errno != EEXIST) {
            free(path);
            return NULL;
        }
        *slash = '/';
    }
    return path;
}
