/* What the parts of the evaluator share. A linked text becomes a model in three steps: its data
 * and commands run in order, the declarations are expanded, and the caller applies the actions. */
#ifndef LANGUAGE_EVALUATE_READER_H
#define LANGUAGE_EVALUATE_READER_H

#include "language/edit/action.h"
#include "language/evaluate/tuples.h"

/* Bounds the evaluation of conditions and constants, which the limit on terms does not count. */
enum { LIMIT_STEPS = 500000000 };
/* A stack frame of dummy indices counts as this many levels of nesting. */
enum { FRAME_DEPTH = 2 };

typedef struct SetMembers {
    Tuples tuples;
    struct SliceIndex *slice_indexes;
} SetMembers;

/* A range, if it has no `members`. */
typedef struct Set {
    double count;
    double first, step;
    SetMembers *members;
    bool temporary; /* the caller must release it */
    bool circular;
} Set;

/* The value of a parameter, a set or a defined variable, at one tuple of subscripts. */
typedef struct Cell {
    bool ready;
    const char *at; /* where it was given */
    union {
        Atom atom;
        Set *set;
        struct DefinedVariable *defined;
    };
} Cell;

typedef struct Cells {
    Tuples keys;
    LIST(Cell) cells;
} Cells;

/* The values of one declaration, by subscripts. */
typedef struct Store {
    Cells given, computed; /* a variable keeps its members as the given keys */
    unsigned generation;   /* of the computed cells */
    bool has_dependents;   /* a cached value depends on it */
    bool has_default;      /* from the data */
    Atom data_default;
    int recursion;
    const Atom *caller; /* the subscripts of the cell being computed */
    bool bottom_up;
} Store;

/* One term of a function that is being put together. */
typedef struct Addend {
    const Expression *nonlinear; /* NULL for a variable */
    int variable;
    double weight;
} Addend;

/* A reading of one value of a numeric parameter. */
typedef struct CellUse {
    Statement *declaration;
    Atom tuple[LIMIT_DIMENSION];
    Cell cell;
    bool given; /* by data or by `let` */
} CellUse;

typedef LIST(CellUse) CellUseList;

/* The terms that variables' declarations give to one row. */
typedef struct ColumnTerms {
    const char *name;
    const char *at; /* the first mention */
    TermList terms;
    bool taken;
} ColumnTerms;

typedef struct Columns {
    LIST(ColumnTerms) rows;
    NameTable constraints, objectives; /* to the index in `rows` */
    TermList to_come;                  /* of the row being built */
    bool placed;                       /* it has said `to_come` */
} Columns;

typedef struct Reader {
    Pool *pool;
    Syntax *syntax;
    const Document *document;
    Watch *watch;
    Model *model;

    Atom *dummies;
    int depth, steps;
    double expanded_terms, nodes, operands;
    unsigned generation; /* goes up when `let` or data makes cached values stale */
    int caching;         /* how many values for the cache are being evaluated */
    bool use_starts;     /* a variable stands for its start */
    bool missed_range;   /* the last tuple that was no member fell outside a range */
    struct Iterator *spare_iterators;

    LIST(Addend) addends;
    TermList terms;
    ExpressionList operand_stack;
    DoubleList numbers;
    int *term_places;                  /* by variable, for merging */
    const Expression **variable_nodes; /* by variable */

    Columns columns;
    ActionList actions;
    NameTable starts; /* to the last action that gave one */
    const Statement *objective;
    Text name;
    CellUseList *uses; /* receives each such reading, unless it is NULL */
} Reader;

typedef struct BuiltRow {
    Function body;
    double lower, upper;
} BuiltRow;

/* build.c */
Reader *reader_new(Pool *pool, Syntax *syntax, Model *model, Watch *watch);
/* Expands the declarations into the reader's model. */
void reader_build(Reader *reader);
void reader_build_variables(Reader *reader);
BuiltRow reader_build_row(Reader *reader, const Node *comparison);
int variable_index(Reader *reader, const Node *reference);

/* columns.c */
void columns_give(Reader *reader, const Statement *declaration, int variable);
/* These two go round the building of each row. The second adds its terms if it has no `to_come`. */
void columns_open(Reader *reader, const Statement *row, const Atom *tuple);
Function columns_close(Reader *reader, const Node *place, Function body);
double columns_expand(Reader *reader, const Node *place);
void columns_check_taken(Reader *reader);

/* size.c */
void check_size(Reader *reader);
void check_constant_size(Reader *reader, const Node *iterated);

/* commands.c */
void reader_run(Reader *reader);
void reader_add_action(Reader *reader, Action action);
/* A variable's start, as it stands. */
double reader_start(Reader *reader, const Node *reference);
/* The checked value of an expression for a start, and for a side, where the node may be NULL. */
double start_of(Reader *reader, const Node *node);
double side_of(Reader *reader, const Node *node, slt_side side, double otherwise);

/* data.c */
void reader_take_data(Reader *reader, const Statement *statement);

/* value.c */
void reader_step(Reader *reader, const Node *node);
void reader_descend(Reader *reader, const Node *node);
void reader_count_terms(Reader *reader, const char *at, double count);
/* family[a,b], until the next call. */
const char *reader_spell(Reader *reader, const char *family, const Atom *tuple, int dimension);
Atom value_of(Reader *reader, const Node *node);
double number_of(Reader *reader, const Node *node);
/* A tuple's components, or a single value. */
void tuple_of(Reader *reader, const Node *node, Atom *tuple);
void subscripts_of(Reader *reader, const Node *reference, Atom *tuple);
/* NULL for a missing `else`. */
Node *chosen_branch(Reader *reader, const Node *conditional);
bool atoms_compare(Reader *reader, const Node *place, Atom first, Join relation, Atom second);
/* first JOIN second, which fails at `place` if it is undefined. */
double numbers_join(Reader *reader, const Node *place, double first, Join join, double second);

/* call.c */
Atom value_of_call(Reader *reader, const Node *call);
/* Pushes a node's children on `numbers`, with indexed lists expanded, and returns the count. */
int push_numbers(Reader *reader, const Node *list);
/* Of max, min or norm over no operands. */
double empty_value(Operator op);
/* An operator's value, which fails at `place` if it is undefined. */
double operator_number(Reader *reader, const Node *place, Operator op, const double *numbers,
                       int count);

/* set.c */
Set set_of(Reader *reader, Node *node);
Set set_new(Reader *reader, int dimension);
/* The set itself if it is a range or temporary; else a temporary copy. */
Set set_owned(Reader *reader, const Node *place, Set set);
void set_release(Set set);
/* False if it was there already. */
bool set_add(Set *set, const Atom *tuple);
void set_member(Set set, double position, Atom *tuple);
/* From 0, or -1. */
double set_position(Set set, const Atom *tuple);
/* It lists no members unless it has to. */
bool set_contains(Reader *reader, Node *node, const Atom *tuple);

/* iterator.c */
typedef struct Iterator Iterator;
/* Over the tuples of an indexing; NULL has the one empty tuple. They count as expanded terms. */
Iterator *iterate_terms(Reader *reader, const Node *indexing);
/* The same, counted against LIMIT_STEPS only. */
Iterator *iterate_steps(Reader *reader, const Node *indexing);
/* How many tuples there are. It fails if they and the `made` before them pass the limit. */
double indexing_size(Reader *reader, const Node *indexing, double made, int limit,
                     const char *what);
/* Binds the dummies to the next tuple. After the last it returns NULL, and the iterator is freed.
 */
const Atom *iterator_next(Iterator *iterator);
/* Ends it early. */
void iterator_stop(Iterator *iterator);
/* Binds the dummies to a given tuple, and says whether it is one of the indexing's. */
bool indexing_binds(Reader *reader, const Node *indexing, const Atom *tuple);

/* store.c */
Store *store_of(Reader *reader, Statement *declaration);
/* The value of a reference to a parameter, a set or a defined variable. */
Cell cell_of(Reader *reader, const Node *reference);
/* Takes over a temporary set. */
Cell cell_for_set(Pool *pool, const Statement *declaration, Set set);
void store_give(Reader *reader, Statement *declaration, const Atom *tuple, Cell cell);
/* Notes a change, which invalidates the cached values that depend on it. */
void store_touch(Reader *reader, Store *store);
/* Checks what was given against the declaration, once all is given. */
void store_check(Reader *reader, Statement *declaration);
_Noreturn void reject_subscripts(Reader *reader, const Node *reference, const Atom *tuple);

/* algebra.c */
/* The function of left - right, where the right may be NULL. */
Function function_of(Reader *reader, const Node *left, const Node *right);
struct DefinedVariable *define_variable(Reader *reader, const Node *value);

#endif
