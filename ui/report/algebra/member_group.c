#include "report/algebra/member_group.h"

#include "report/algebra/pattern.h"
#include "report/fold.h"

#include <stdlib.h>
#include <string.h>

slt_member source_member(const Writer *writer, slt_member member)
{
    if (writer->model != writer->source) {
        const char *name = member_label(writer->model, member);
        member.index = member.kind == SLT_BOUND ? slt_model_find_variable(writer->source, name)
                                                : slt_model_find_constraint(writer->source, name);
    }
    return member;
}

bool is_background(const Writer *writer, slt_member member)
{
    int index = source_member(writer, member).index;
    return member.kind == SLT_BOUND ? slt_model_variable(writer->source, index)->hard_bounds
                                    : slt_model_constraint(writer->source, index)->mark == SLT_HARD;
}

/* A numbered row of one term is in effect a bound, so such rows are grouped by their side. */
static bool is_known_by_its_side(const slt_model *model, slt_member member)
{
    int terms = 0;
    slt_model_terms(model, member.index, &terms);
    return terms <= 1 && !has_indices(member_label(model, member));
}

static const char *group_key(Writer *writer, slt_member member, Folding folding)
{
    const char *name = member_label(writer->model, member);
    const char *key = folding == FOLD_NOTHING ? name : name_skeleton(writer, name);
    if (member.kind == SLT_BOUND && folding != FOLD_NOTHING &&
        (folding != FOLD_FAMILIES || !has_indices(name))) {
        key = phrase(writer, "%a %s", member_side(writer->model, member),
                     has_indices(name) ? key : "");
    } else if (folding == FOLD_ALIKE ||
               (folding == FOLD_SHAPES && is_known_by_its_side(writer->model, member))) {
        key = phrase(writer, "%a %s", member_side(writer->model, member),
                     shape_key(writer, member.index));
    } else if (folding == FOLD_SHAPES) {
        key = shape_key(writer, member.index);
    }
    return phrase(writer, "%d%d%d %s", member.kind, member.side, is_background(writer, member),
                  key);
}

static MemberGroup group_of(Writer *writer, const slt_member *members, const int *positions,
                            int count)
{
    MemberGroup group = {ALLOCATE(slt_member, count), ALLOCATE(const char *, count), count, NULL};
    for (int k = 0; k < count; k++) {
        group.members[k] = members[positions[k]];
        group.names[k] = member_label(writer->model, group.members[k]);
    }
    group.label = folded_names(writer, group.names, count);
    return group;
}

static void group_free(MemberGroup *group)
{
    free(group->members);
    free(group->names);
}

/* Rows that are merely numbered, such as R10, R48 and R107, have nothing in common. */
static bool is_mere_numbering(const MemberGroup *group, Folding folding)
{
    return folding == FOLD_FAMILIES && group->members[0].kind == SLT_CONSTRAINT &&
           !has_indices(group->label) && strchr(group->label, ',');
}

MemberGroups group_members(Writer *writer, const slt_member *members, int count, Folding folding)
{
    const char **keys = ALLOCATE(const char *, count);
    for (int m = 0; m < count; m++) {
        keys[m] = group_key(writer, members[m], folding);
    }
    Groups by_key = group_by_key(keys, count);
    MemberGroups groups = {0};
    for (int g = 0; g < by_key.count; g++) {
        const Group *positions = &by_key.items[g];
        MemberGroup group = group_of(writer, members, positions->items, positions->count);
        if (!is_mere_numbering(&group, folding)) {
            APPEND(groups, group);
            continue;
        }
        group_free(&group);
        for (int k = 0; k < positions->count; k++) {
            APPEND(groups, group_of(writer, members, &positions->items[k], 1));
        }
    }
    groups_free(&by_key);
    free(keys);
    return groups;
}

void member_groups_free(MemberGroups *groups)
{
    for (int b = 0; b < groups->count; b++) {
        group_free(&groups->items[b]);
    }
    free(groups->items);
    *groups = (MemberGroups){0};
}

const char *group_label(Writer *writer, const MemberGroup *group, int width)
{
    return names_within(writer, group->names, group->count, width);
}
