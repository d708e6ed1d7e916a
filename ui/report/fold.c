#include "report/fold.h"

#include "report/names.h"
#include "support/buffer.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_NUMBER = 9, /* digits that fit any long */
    FEWEST_FOLDED = 3,  /* of names without brackets: "co2, co3" reads better than "co{2,3}" */
    LONGEST_SET = 14,   /* bytes of an index set in an outline; a longer one shows its ends */
    MOST_OUTLINED = 2,  /* indices that vary in an outline */
};

static const char DIGITS[] = "0123456789";

static bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

static bool is_letter(char byte)
{
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || (byte & 0x80);
}

bool has_indices(const char *name)
{
    return strpbrk(name, "[(_") != NULL;
}

static size_t word_length(const char *text)
{
    size_t length = 0;
    while (is_letter(text[length]) || is_digit(text[length])) {
        length++;
    }
    return length;
}

/* The bytes of the field that starts here, or 0. */
static size_t field_length(const char *name, const char *at)
{
    /* A mark in the name itself passes as a field, so that skeletons cannot be misread. */
    if (*at == FIELD_MARK) {
        return 1;
    }
    const char *bracket = name + strcspn(name, "[(");
    if (at > bracket) {
        /* Pyomo joins indices with underscores, and others with commas. */
        return *bracket == '[' || strchr(bracket, ',') ? strcspn(at, "[](),\x01") : word_length(at);
    }
    if (!has_indices(name) || (at == name + 1 && is_letter(*name))) {
        return strspn(at, DIGITS);
    }
    size_t length = at > name && word_length(at - 1) == 0 ? word_length(at) : 0;
    return length > 0 && is_digit(at[length - 1]) ? length : 0;
}

NameParts name_parts(const char *name)
{
    NameParts parts = {.skeleton = ALLOCATE(char, strlen(name) + 1)};
    char *end = parts.skeleton;
    for (const char *at = name; *at;) {
        size_t length = field_length(name, at);
        if (length > 0) {
            APPEND(parts.fields, must(strndup(at, length)));
            *end++ = FIELD_MARK;
            at += length;
        } else {
            *end++ = *at++;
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

/* The value of a field of digits, or -1. */
static long field_number(const char *field)
{
    size_t length = strspn(field, DIGITS);
    return length > 0 && length <= LONGEST_NUMBER && !field[length] ? strtol(field, NULL, 10) : -1;
}

bool field_distance(const char *first, const char *second, long *distance)
{
    size_t word = strcspn(first, DIGITS);
    if (strncmp(first, second, word) != 0 || field_number(first + word) < 0 ||
        field_number(second + word) < 0) {
        return false;
    }
    *distance = field_number(second + word) - field_number(first + word);
    return true;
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

/* By the word before the first number, and then by that number. */
static int by_value(const void *first, const void *second)
{
    const char *a = *(const char *const *)first;
    const char *b = *(const char *const *)second;
    size_t word = strcspn(a, DIGITS);
    if (word != strcspn(b, DIGITS) || strncmp(a, b, word) != 0) {
        return strcmp(a, b);
    }
    long x = strtol(a + word, NULL, 10);
    long y = strtol(b + word, NULL, 10);
    return x != y ? (x > y) - (x < y) : strcmp(a, b);
}

/* 9 is followed by 10, t09 by t10 and the block 1:3 by 4:6, but 9 not by 010. */
static bool follows(const char *field, const char *next)
{
    const char *colon = strchr(field, ':');
    if (colon) {
        long last = field_number(colon + 1);
        return last >= 0 && next[strspn(next, DIGITS)] == ':' && strtol(next, NULL, 10) == last + 1;
    }
    long distance = 0;
    size_t word = strcspn(field, DIGITS);
    return field_distance(field, next, &distance) && distance == 1 &&
           (strlen(field) == strlen(next) || (field[word] != '0' && next[word] != '0'));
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
            buffer_add(&key, ",");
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

static bool is_set(const char *field)
{
    return strchr(field, ',') || strstr(field, "..");
}

static void add_family(Buffer *list, const char *const *names, const Group *family)
{
    int count = family->count;
    NameParts *parts = ALLOCATE(NameParts, count);
    for (int k = 0; k < count; k++) {
        parts[k] = name_parts(names[family->items[k]]);
    }
    int field_count = parts[0].fields.count;
    bool repeated = count == 2 && strcmp(names[family->items[0]], names[family->items[1]]) == 0;
    if (repeated && field_count == 0) {
        name_parts_free(&parts[--count]);
    }
    if (repeated || count >= FEWEST_FOLDED || strpbrk(parts[0].skeleton, "[(")) {
        for (int field = field_count - 1; field >= 0; field--) {
            count = merge_along(parts, count, field);
        }
    }
    bool *compound = ALLOCATE(bool, field_count);
    for (int k = 0; k < count; k++) {
        for (int f = 0; f < field_count; f++) {
            compound[f] = is_set(parts[k].fields.items[f]);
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
    const char **plain = ALLOCATE(const char *, count);
    const char **skeletons = ALLOCATE(const char *, count);
    for (int i = 0; i < count; i++) {
        plain[i] = plain_name(writer, names[i]);
        skeletons[i] = name_skeleton(writer, plain[i]);
    }
    Groups families = group_by_key(skeletons, count);
    Buffer list = {0};
    for (int g = 0; g < families.count; g++) {
        add_family(&list, plain, &families.items[g]);
    }
    groups_free(&families);
    free(skeletons);
    free(plain);
    return keep(writer, buffer_take(&list));
}

/* One name with the values that each index takes, as in flow[{a,b},3…120], though not all their
 * combinations need occur. NULL if too many indices vary for that to tell anything.
 * `complete` is set if they all do. */
static const char *family_outline(Writer *writer, const NameParts *parts, int count, bool *complete)
{
    double combinations = 1;
    int field_count = parts[0].fields.count;
    char **fields = ALLOCATE(char *, field_count);
    bool *varies = ALLOCATE(bool, field_count);
    const char **values = ALLOCATE(const char *, count);
    int varying = 0;
    for (int f = 0; f < field_count; f++) {
        for (int k = 0; k < count; k++) {
            values[k] = parts[k].fields.items[f];
        }
        fields[f] = keep(writer, value_set(values, count));
        int distinct = 1;
        for (int k = 1; k < count; k++) {
            distinct += strcmp(values[k - 1], values[k]) != 0;
        }
        combinations *= distinct;
        varies[f] = distinct > 1;
        varying += varies[f];
        if (strchr(fields[f], ',') && strlen(fields[f]) > LONGEST_SET) {
            fields[f] = phrase(writer, "%s…%s", values[0], values[count - 1]);
        }
    }
    *complete = combinations == count;
    const char *outline =
        varying <= MOST_OUTLINED || *complete
            ? keep(writer, name_from_fields(parts[0].skeleton, fields, varies, field_count))
            : NULL;
    free(values);
    free(varies);
    free(fields);
    return outline;
}

static bool fits_with_its_indices(const char *name, int width)
{
    return shown_width(name) <= width || index_width(name) + SHORTEST_STEM <= width;
}

/* Names of one family that do not fit as a list, or NULL if they are no family. */
static const char *family_within(Writer *writer, const char *const *names, int count, int width)
{
    NameParts *parts = ALLOCATE(NameParts, count);
    bool family = true;
    for (int k = 0; k < count; k++) {
        parts[k] = name_parts(plain_name(writer, names[k]));
        family = family && strcmp(parts[k].skeleton, parts[0].skeleton) == 0;
    }
    family = family && has_indices(parts[0].skeleton);
    bool complete = false;
    const char *name = family ? family_outline(writer, parts, count, &complete) : NULL;
    for (int k = 0; k < count; k++) {
        name_parts_free(&parts[k]);
    }
    free(parts);
    const char *number = phrase(writer, " (%s of them)", count_numeral(count).text);
    if (name && complete && shown_width(name) + shown_width(number) > width) {
        number = "";
    }
    if (!name || !fits_with_its_indices(name, width - shown_width(number))) {
        name = plain_name(writer, names[0]);
        number = phrase(writer, " and %s more", count_numeral(count - 1).text);
    }
    return family ? phrase(writer, "%s%s", name_within(writer, name, width - shown_width(number)),
                           number)
                  : NULL;
}

const char *names_within(Writer *writer, const char *const *names, int count, int width)
{
    const char *list = folded_names(writer, names, count);
    bool one_name = !strstr(list, ", ");
    if (count == 1 || (one_name && strpbrk(list, "[(") && fits_with_its_indices(list, width))) {
        return width == INT_MAX ? list : name_within(writer, list, width);
    }
    if (shown_width(list) <= width) {
        return list;
    }
    writer->shortened = true;
    const char *family = family_within(writer, names, count, width);
    if (family) {
        return family;
    }
    /* Whole names, as many as fit. */
    int room = width - shown_width(phrase(writer, " and %s more", count_numeral(count).text));
    const char *start = name_within(writer, plain_name(writer, names[0]), room);
    int listed = 1;
    for (; listed < count; listed++) {
        const char *longer = folded_names(writer, names, listed + 1);
        if (shown_width(longer) > room || listed > width) {
            break;
        }
        start = longer;
    }
    return phrase(writer, "%s and %s more", start, count_numeral(count - listed).text);
}
