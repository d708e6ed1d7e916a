#include "report/fold.h"

#include "support/buffer.h"

#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_NUMBER = 9, /* digits that fit any long */
    FEWEST_FOLDED = 3,  /* of names without brackets: "co2, co3" reads better than "co{2,3}" */
};

static const char DIGITS[] = "0123456789";

static bool is_letter(char byte)
{
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || (byte & 0x80);
}

bool has_indices(const char *name)
{
    return strpbrk(name, "[(_") != NULL;
}

static size_t field_length(const char *text, bool bracketed)
{
    size_t length = strspn(text, DIGITS);
    if (length > 0) {
        return length;
    }
    while (bracketed && is_letter(text[length])) {
        length++;
    }
    /* A mark in the name itself passes as a field, so that skeletons cannot be misread. */
    return length > 0 ? length : *text == FIELD_MARK;
}

NameParts name_parts(const char *name)
{
    NameParts parts = {.skeleton = ALLOCATE(char, strlen(name) + 1)};
    char *end = parts.skeleton;
    bool bracketed = false;
    while (*name) {
        size_t length = field_length(name, bracketed);
        if (length > 0) {
            APPEND(parts.fields, must(strndup(name, length)));
            *end++ = FIELD_MARK;
            name += length;
        } else {
            bracketed = bracketed || *name == '[' || *name == '(';
            *end++ = *name++;
        }
    }
    return parts;
}

void name_parts_free(NameParts *parts)
{
    free(parts->skeleton);
    strings_free(&parts->fields);
}

const char *name_skeleton(Writer *writer, const char *name)
{
    NameParts parts = name_parts(name);
    strings_free(&parts.fields);
    return keep(writer, parts.skeleton);
}

char *name_from_fields(const char *skeleton, char *const *fields, const bool *compound, int count)
{
    Buffer name = {0};
    int field = 0;
    for (const char *at = skeleton; *at; at++) {
        if (*at != FIELD_MARK || field >= count) {
            buffer_add_bytes(&name, at, 1);
            continue;
        }
        bool whole = at > skeleton && strchr("[(,", at[-1]) && at[1] && strchr("]),", at[1]);
        bool braces = compound[field] && (!whole || strchr(fields[field], ','));
        buffer_format(&name, braces ? "{%s}" : "%s", fields[field++]);
    }
    return buffer_take(&name);
}

long field_number(const char *field)
{
    size_t length = strspn(field, DIGITS);
    return length > 0 && length <= LONGEST_NUMBER && !field[length] ? strtol(field, NULL, 10) : -1;
}

typedef struct Keyed {
    const char *key;
    int position;
} Keyed;

static int by_key(const void *first, const void *second)
{
    const Keyed *a = first;
    const Keyed *b = second;
    int order = strcmp(a->key, b->key);
    return order ? order : a->position - b->position;
}

static int by_first_position(const void *first, const void *second)
{
    return ((const Group *)first)->items[0] - ((const Group *)second)->items[0];
}

Groups group_by_key(const char *const *keys, int count)
{
    Keyed *sorted = ALLOCATE(Keyed, count);
    for (int i = 0; i < count; i++) {
        sorted[i] = (Keyed){keys[i], i};
    }
    qsort(sorted, (size_t)count, sizeof *sorted, by_key);
    Groups groups = {0};
    for (int i = 0; i < count; i++) {
        if (i == 0 || strcmp(sorted[i].key, sorted[i - 1].key) != 0) {
            APPEND(groups, (Group){0});
        }
        APPEND(groups.items[groups.count - 1], sorted[i].position);
    }
    free(sorted);
    if (groups.count > 1) {
        qsort(groups.items, (size_t)groups.count, sizeof(Group), by_first_position);
    }
    return groups;
}

void groups_free(Groups *groups)
{
    for (int g = 0; g < groups->count; g++) {
        free(groups->items[g].items);
    }
    free(groups->items);
    *groups = (Groups){0};
}

/* Numbers in order, then words. */
static int by_value(const void *first, const void *second)
{
    const char *a = *(const char *const *)first;
    const char *b = *(const char *const *)second;
    unsigned long x = (unsigned long)field_number(a);
    unsigned long y = (unsigned long)field_number(b);
    return x != y ? (x > y) - (x < y) : strcmp(a, b);
}

/* 9 is followed by 10, and 09 by 10, but 9 not by 010. */
static bool follows(const char *field, const char *next)
{
    long number = field_number(field);
    return number >= 0 && field_number(next) == number + 1 &&
           (strlen(field) == strlen(next) || (*field != '0' && *next != '0'));
}

static char *value_set(const char **values, int count)
{
    qsort(values, (size_t)count, sizeof *values, by_value);
    Buffer set = {0};
    for (int first = 0; first < count;) {
        int last = first;
        while (last + 1 < count && (follows(values[last], values[last + 1]) ||
                                    strcmp(values[last], values[last + 1]) == 0)) {
            last++;
        }
        buffer_format(&set, "%s%s", first ? "," : "", values[first]);
        if (strcmp(values[first], values[last]) != 0) {
            buffer_format(&set, "..%s", values[last]);
        }
        first = last + 1;
    }
    return buffer_take(&set);
}

/* Merges the names that differ in this field alone, and returns how many are left. */
static int merge_along(NameParts *names, int count, int field)
{
    Strings keys = {0};
    for (int i = 0; i < count; i++) {
        Buffer key = {0};
        for (int f = 0; f < names[i].fields.count; f++) {
            buffer_add(&key, f == field ? "" : names[i].fields.items[f]);
            buffer_add(&key, " ");
        }
        APPEND(keys, buffer_take(&key));
    }
    Groups groups = group_by_key((const char *const *)keys.items, count);
    const char **values = ALLOCATE(const char *, count);
    for (int g = 0; g < groups.count; g++) {
        const Group *group = &groups.items[g];
        for (int k = 0; k < group->count; k++) {
            values[k] = names[group->items[k]].fields.items[field];
        }
        char *set = value_set(values, group->count);
        for (int k = 1; k < group->count; k++) {
            name_parts_free(&names[group->items[k]]);
        }
        /* Place g is free by now: it belonged to this group or to an earlier one. */
        names[g] = names[group->items[0]];
        free(names[g].fields.items[field]);
        names[g].fields.items[field] = set;
    }
    int left = groups.count;
    free(values);
    groups_free(&groups);
    strings_free(&keys);
    return left;
}

static void add_family(Buffer *list, const char *const *names, const Group *family)
{
    int count = family->count;
    NameParts *parts = ALLOCATE(NameParts, count);
    for (int k = 0; k < count; k++) {
        parts[k] = name_parts(names[family->items[k]]);
    }
    int field_count = parts[0].fields.count;
    if (count >= FEWEST_FOLDED || strpbrk(parts[0].skeleton, "[(")) {
        for (int field = field_count - 1; field >= 0; field--) {
            count = merge_along(parts, count, field);
        }
    }
    bool *compound = ALLOCATE(bool, field_count);
    for (int k = 0; k < count; k++) {
        for (int f = 0; f < field_count; f++) {
            compound[f] = strpbrk(parts[k].fields.items[f], ".,") != NULL;
        }
        char *name = name_from_fields(parts[k].skeleton, parts[k].fields.items, compound,
                                      parts[k].fields.count);
        buffer_format(list, "%s%s", list->length ? ", " : "", name);
        free(name);
        name_parts_free(&parts[k]);
    }
    free(compound);
    free(parts);
}

const char *folded_names(Writer *writer, const char *const *names, int count)
{
    const char **skeletons = ALLOCATE(const char *, count);
    for (int i = 0; i < count; i++) {
        skeletons[i] = name_skeleton(writer, names[i]);
    }
    Groups families = group_by_key(skeletons, count);
    Buffer list = {0};
    for (int g = 0; g < families.count; g++) {
        add_family(&list, names, &families.items[g]);
    }
    groups_free(&families);
    free(skeletons);
    return keep(writer, buffer_take(&list));
}

/* The family's name with * for each field that varies, or NULL if the names are no family. */
static const char *family_glob(Writer *writer, const char *const *names, int count)
{
    NameParts first = name_parts(names[0]);
    bool family = has_indices(names[0]);
    for (int k = 1; k < count && family; k++) {
        NameParts other = name_parts(names[k]);
        family = strcmp(first.skeleton, other.skeleton) == 0;
        for (int f = 0; family && f < first.fields.count; f++) {
            if (strcmp(first.fields.items[f], other.fields.items[f]) != 0) {
                memcpy(first.fields.items[f], "*", sizeof "*");
            }
        }
        name_parts_free(&other);
    }
    bool *compound = ALLOCATE(bool, first.fields.count);
    const char *glob = family ? keep(writer, name_from_fields(first.skeleton, first.fields.items,
                                                              compound, first.fields.count))
                              : NULL;
    free(compound);
    name_parts_free(&first);
    return glob;
}

const char *names_within(Writer *writer, const char *const *names, int count, int width)
{
    const char *list = folded_names(writer, names, count);
    if (count == 1 || shown_width(list) <= width) {
        return clipped(writer, list, width);
    }
    writer->shortened = true;
    const char *glob = family_glob(writer, names, count);
    const char *number = phrase(writer, " (%s of them)", count_numeral(count).text);
    return phrase(writer, "%s%s", clipped(writer, glob ? glob : list, width - shown_width(number)),
                  number);
}
