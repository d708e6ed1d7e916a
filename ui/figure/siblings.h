/* A number beside its siblings: the same side, bound or coefficient in the rest of its family. */
#ifndef FIGURE_SIBLINGS_H
#define FIGURE_SIBLINGS_H

#include "draw/plot.h"
#include "report/report.h"

typedef struct Sibling {
    const char *name;
    double value;
    bool chosen; /* it belongs to the subject */
} Sibling;

typedef struct Siblings {
    char *title;
    ARRAY(Sibling) values; /* in the model's order; of many, those nearest to the subject */
    double limit;          /* from which a suspect mends, or NAN */
} Siblings;

Siblings subject_siblings(const slt_model *model, const Subject *subject);
bool siblings_differ(const Siblings *siblings);
void siblings_free(Siblings *siblings);
Plot siblings_plot(const Siblings *siblings, Rect bounds);

#endif
