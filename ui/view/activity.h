/* The activities (values) of the constraints or variables at a point, filtered, folded and sorted.
 */
#ifndef VIEW_ACTIVITY_H
#define VIEW_ACTIVITY_H

#include "study/study.h"

typedef enum Hardness { HARDNESS_SOFT, HARDNESS_HARD, HARDNESS_DROPPED, HARDNESS_MIXED } Hardness;
typedef enum SortOrder {
    BY_VIOLATION,
    BY_SLACK,
    BY_DUAL,
    BY_NAME,
    BY_POSITION,
    ORDER_COUNT
} SortOrder;

typedef struct Activity {
    const char *name;
    int index;             /* in the model; of a family, its first member's */
    int members, violated; /* 1 and 0 or 1, unless it is a family */
    Hardness hardness;
    bool in_conflict; /* by the diagnosis; a variable through its bounds */
    double lower, value, upper;
    double slack; /* to the nearer side: negative if violated, -INFINITY if undefined */
    double dual;  /* a family has its members' least slack and largest dual */
} Activity;

typedef struct ActivityQuery {
    bool variables, folded;
    bool conflict_only;
    SortOrder order;
    char *filter; /* a part of the name or a glob, or NULL */
    char *family; /* a member's name, or NULL for all families */
} ActivityQuery;

typedef struct ActivityTable {
    ARRAY(Activity) rows;
    /* Of all that pass the filter. */
    int count, violated;
    double largest, total;
} ActivityTable;

/* The duals may be NULL. */
ActivityTable activity_table_new(const Study *study, const double *x, const double *duals,
                                 const ActivityQuery *query);
/* The statements "KEYWORD NAME;" for a row or a family, to free(). */
char *activity_statements(const Study *study, const ActivityQuery *query, const Activity *activity,
                          const char *keyword);

#endif
