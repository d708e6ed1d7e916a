/* Names as families with indices, and many names as few: balance[3,880..885], R{0012..0019}. */
#ifndef REPORT_FOLD_H
#define REPORT_FOLD_H

#include "report/writer.h"

enum { FIELD_MARK = '\x01' };

/* A name's fields are its indices: 3 and HYD1 in x[3,HYD1], x(3_HYD1) or x_3_HYD1, and 12 in R12.
 * Names that differ in their fields alone have the same skeleton, with FIELD_MARK for each. */
typedef struct NameParts {
    char *skeleton;
    Strings fields;
} NameParts;

NameParts name_parts(const char *name);
void name_parts_free(NameParts *parts);
const char *name_skeleton(Writer *writer, const char *name);
/* The skeleton with these in place of its fields, to free(). One that is `compound` gets braces,
 * unless it is a whole index without a comma. */
char *name_from_fields(const char *skeleton, char *const *fields, const bool *compound, int count);
/* As in x[3] and x_3, where R3 is merely numbered. */
bool has_indices(const char *name);
/* Whether two fields are numbers after the same word, as t3 and t4 are, and the second less the
 * first. */
bool field_distance(const char *first, const char *second, long *distance);

/* The names as a list with commas, folded where that is shorter to read. */
const char *folded_names(Writer *writer, const char *const *names, int count);

/* The same if that fits the width. Otherwise an outline, or the first name, with their number. */
const char *names_within(Writer *writer, const char *const *names, int count, int width);

typedef ARRAY(int) Group;
typedef ARRAY(Group) Groups;

/* The positions of equal keys; groups and positions are in order of first appearance. */
Groups group_by_key(const char *const *keys, int count);
void groups_free(Groups *groups);

#endif
