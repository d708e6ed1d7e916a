/* Sides and bounds gathered by family. */
#ifndef REPORT_MEMBER_GROUP_H
#define REPORT_MEMBER_GROUP_H

#include "report/writer.h"

/* Members that a report treats as one. They are all constraints or all bounds, on one side. */
typedef struct MemberGroup {
    slt_member *members;
    const char **names;
    int count;
    const char *label; /* their names, folded */
} MemberGroup;
typedef ARRAY(MemberGroup) MemberGroups;

/* From the most detailed to the most compact. */
typedef enum Folding {
    FOLD_NOTHING,
    FOLD_ALIKE,  /* constraints with one formula and one side; bounds as below */
    FOLD_SHAPES, /* constraints with one formula; bounds at one value, by family if they have one */
    FOLD_FAMILIES, /* all whose names differ only in their indices */
} Folding;

/* The member of the same name in the writer's source. */
slt_member source_member(const Writer *writer, slt_member member);
/* A constraint or bound that the user has marked hard. */
bool is_background(const Writer *writer, slt_member member);

MemberGroups group_members(Writer *writer, const slt_member *members, int count, Folding folding);
void member_groups_free(MemberGroups *groups);
/* The label, or what fits of it in that width. */
const char *group_label(Writer *writer, const MemberGroup *group, int width);

#endif
