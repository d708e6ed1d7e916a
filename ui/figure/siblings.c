#include "figure/siblings.h"

#include "report/algebra/algebra.h"
#include "report/names.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SIBLINGS = 200, LONGEST_NAME = 24 };
/* The border round the points, as a share of their range. */
static const double BORDER = 0.08;

static int count_of_kind(const slt_model *model, slt_kind kind)
{
    const slt_model_info *about = slt_model_about(model);
    return kind == SLT_BOUND ? about->variable_count : about->constraint_count;
}

static void add_family(Siblings *siblings, const slt_model *model, const Members *members)
{
    slt_member member = members->items[0];
    const char *own = member_label(model, member);
    size_t length = slt_family_length(own);
    bool *chosen = ALLOCATE(bool, count_of_kind(model, member.kind));
    for (int m = 0; m < members->count; m++) {
        if (members->items[m].kind == member.kind) {
            chosen[members->items[m].index] = true;
        }
    }
    for (member.index = 0; member.index < count_of_kind(model, member.kind); member.index++) {
        const char *name = member_label(model, member);
        if (strncmp(name, own, length) == 0 && slt_family_length(name) == length &&
            isfinite(member_side(model, member))) {
            APPEND(siblings->values,
                   (Sibling){name, member_side(model, member), chosen[member.index]});
        }
    }
    free(chosen);
}

/* The library's siblings leave out the rest of a series, which is added in its place. */
static void add_compared(Siblings *siblings, const slt_model *model, const slt_suspect *suspect)
{
    int count = count_of_kind(model, suspect->kind);
    Sibling *by_index = ALLOCATE(Sibling, count);
    for (int k = 0; k < suspect->sibling_count + suspect->also_count; k++) {
        bool also = k >= suspect->sibling_count;
        slt_sibling sibling =
            also ? suspect->also[k - suspect->sibling_count] : suspect->siblings[k];
        const char *name = member_label(model, (slt_member){suspect->kind, .index = sibling.index});
        by_index[sibling.index] =
            (Sibling){name, sibling.value, also || sibling.index == suspect->index};
    }
    for (int i = 0; i < count; i++) {
        if (by_index[i].name && isfinite(by_index[i].value)) {
            APPEND(siblings->values, by_index[i]);
        }
    }
    free(by_index);
}

static void keep_nearest(Siblings *siblings)
{
    int first = 0;
    while (first < siblings->values.count && !siblings->values.items[first].chosen) {
        first++;
    }
    if (siblings->values.count > MOST_SIBLINGS) {
        first = clamp(first - MOST_SIBLINGS / 2, 0, siblings->values.count - MOST_SIBLINGS);
        memmove(siblings->values.items, siblings->values.items + first,
                MOST_SIBLINGS * sizeof(Sibling));
        siblings->values.count = MOST_SIBLINGS;
    }
}

Siblings subject_siblings(const slt_model *model, const Subject *subject)
{
    Siblings siblings = {.limit = NAN};
    if (subject->members.count == 0 || subject->conflict) {
        return siblings;
    }
    slt_member member = subject->members.items[0];
    const slt_suspect *suspect = subject->suspect;
    const char *what = member.kind == SLT_BOUND ? "bounds" : "sides";
    if (suspect && suspect->sibling_count > 0) {
        add_compared(&siblings, model, suspect);
    } else if (!suspect || suspect->what <= SLT_PART_BOUND) {
        add_family(&siblings, model, &subject->members);
    }
    if (suspect && suspect->what == SLT_PART_SENSE) {
        what = "senses (1 is ≤, -1 is ≥)";
    } else if (suspect) {
        what = suspect->what == SLT_PART_COEFFICIENT ? "coefficients" : what;
        siblings.limit = suspect->also_count == 0 ? suspect->limit : NAN;
    }
    keep_nearest(&siblings);
    Writer writer = writer_start(&(Report){0}, model, (ReportOptions){0});
    const char *name = plain_name(&writer, member_label(model, member));
    siblings.title = must_format(
        "%s of %s", what,
        name_within(&writer, phrase(&writer, "%.*s", (int)slt_family_length(name), name),
                    LONGEST_NAME));
    writer_finish(&writer);
    return siblings;
}

bool siblings_differ(const Siblings *siblings)
{
    for (int k = 1; k < siblings->values.count; k++) {
        if (siblings->values.items[k].value != siblings->values.items[0].value) {
            return true;
        }
    }
    return false;
}

void siblings_free(Siblings *siblings)
{
    free(siblings->title);
    free(siblings->values.items);
    *siblings = (Siblings){0};
}

/* The indices alone, which are what tells a sibling from the others; to free(). */
static char *sibling_label(const char *name)
{
    size_t length = 0;
    const char *plain = slt_plain_name(name, &length);
    size_t family = strcspn(plain, "[(");
    family = family < length ? family : 0;
    return must_format("%.*s", (int)(length - family), plain + family);
}

Plot siblings_plot(const Siblings *siblings, Rect bounds)
{
    int count = siblings->values.count;
    Plot plot = {
        .title = must_copy(siblings->title),
        .x_name = must_copy("in order"),
        .x_scale = SCALE_WHOLE,
        .legend = LEGEND_ABOVE,
        .window = window_empty(),
    };
    for (int k = 0; k < count; k++) {
        window_include(&plot.window, (Vector){k + 1, siblings->values.items[k].value});
    }
    window_include(&plot.window, (Vector){1, siblings->limit});
    double height = window_size(plot.window).y;
    height = height > 0 ? height * (1 + 2 * BORDER) : fmax(1, fabs(plot.window.low.y));
    plot.window = window_around(window_middle(plot.window), (Vector){count * (1 + BORDER), height});
    plot_lay_out(&plot, bounds);
    if (isfinite(siblings->limit)) {
        plot_add(&plot, (Pen){INK_GOOD, STROKE_DASHED, MARK_NONE},
                 path_of((Vector){plot.window.low.x, siblings->limit},
                         (Vector){plot.window.high.x, siblings->limit}),
                 "nearest value that mends", NULL);
    }
    /* The chosen come last, so that no other point covers them. */
    for (int chosen = 0, labelled = 0; chosen <= 1; chosen++) {
        Pen pen =
            chosen ? (Pen){INK_BAD, .mark = MARK_DIAMOND}
                   : (Pen){INK_CONSTRAINT, .mark = count > plot.area.width ? MARK_DOT : MARK_DISC};
        for (int k = 0; k < count; k++) {
            const Sibling *sibling = &siblings->values.items[k];
            if (sibling->chosen == chosen) {
                char *label = chosen && !labelled++ ? sibling_label(sibling->name) : NULL;
                plot_add_point(&plot, pen, (Vector){k + 1, sibling->value}, NULL, label);
                free(label);
            }
        }
    }
    return plot;
}
