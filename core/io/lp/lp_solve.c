/* lp_solve's LP format: an objective, then rows, bounds and declarations, each with a semicolon. */
#include "base/text/number.h"
#include "io/draft.h"
#include "io/file/decode.h"
#include "io/lp/token.h"
#include "io/readers.h"
#include "io/row_names.h"

#include <math.h>
#include <string.h>

typedef struct LpSolveReader {
    Draft draft;
    const char *at;  /* the start of the next token */
    WordList labels; /* of each row; empty where it has none */
    NameTable rows;  /* by label */
    TermList terms;  /* of the current statement */
    Tally undeclared;
} LpSolveReader;

/* One side of a relation: terms[first..end) and a constant. */
typedef struct LinearSum {
    const char *start;
    int first, end;
    double constant;
    bool empty;
} LinearSum;

#define FAIL(reader, at, ...) fail_at(SLT_ERROR_INPUT, (reader)->draft.source, at, __VA_ARGS__)

static const char *skip_comments(const Source *source, const char *at)
{
    for (;;) {
        at += strspn(at, " \t\f\v\n");
        if (strncmp(at, "//", 2) == 0) {
            at = next_line(at);
        } else if (strncmp(at, "/*", 2) == 0) {
            const char *end = strstr(at + 2, "*/");
            if (!end) {
                fail_at(SLT_ERROR_INPUT, source, at, "this comment never ends");
            }
            at = end + 2;
        } else {
            return at;
        }
    }
}

static void move_to(LpSolveReader *reader, const char *at)
{
    draft_tick(&reader->draft);
    reader->at = skip_comments(reader->draft.source, at);
}

static bool take_sign(LpSolveReader *reader, char sign)
{
    bool found = *reader->at == sign;
    if (found) {
        move_to(reader, reader->at + 1);
    }
    return found;
}

static _Noreturn void fail_expecting(const LpSolveReader *reader, const char *expected)
{
    const char *at = reader->at;
    if (!*at) {
        FAIL(reader, at - (at > reader->draft.source->text && at[-1] == '\n'),
             "the file is cut short: expected %s", expected);
    }
    FAIL(reader, at, "expected %s, not '%.*s'", expected, SHOWN(word_at(at)));
}

/* Empty if none starts here. */
static Word name_at(const char *start)
{
    const char *at = start;
    while (is_letter(*at) || *at == '_' || (*at & 0x80) ||
           (at > start && *at && strchr("0123456789[]{}/.&#$%~'@^", *at) &&
            !(*at == '/' && (at[1] == '/' || at[1] == '*')))) {
        at++;
    }
    return (Word){start, (size_t)(at - start)};
}

/* Takes "name:", or gives an empty word. */
static Word take_label(LpSolveReader *reader)
{
    Word name = name_at(reader->at);
    const char *colon = skip_comments(reader->draft.source, word_end(name));
    if (name.length == 0 || *colon != ':') {
        return (Word){reader->at, 0};
    }
    move_to(reader, colon + 1);
    return name;
}

static bool take_number(LpSolveReader *reader, double *number)
{
    const Source *source = reader->draft.source;
    const char *at = reader->at;
    Word name = name_at(at);
    size_t length = 0;
    if (word_is(name, "inf|infinity")) {
        *number = INFINITY;
        length = name.length;
    } else if (is_digit(*at) || *at == '.') {
        length = number_scan(at, (size_t)(source->text + source->length - at), number);
        if (at[length] == '.') {
            FAIL(reader, at, "'%.*s' is not a number", SHOWN(word_at(at)));
        }
    }
    move_to(reader, at + length);
    return length > 0;
}

static double take_value(LpSolveReader *reader)
{
    double sign = take_sign(reader, '-') ? -1 : 1;
    double number;
    if (!take_number(reader, &number) || !isfinite(number)) {
        fail_expecting(reader, "a finite number");
    }
    return sign * number;
}

/* A term needs no sign before it: "3 x y 2" is 3 x + y + 2. */
static LinearSum take_sum(LpSolveReader *reader)
{
    LinearSum sum = {reader->at, reader->terms.count, .empty = true};
    for (;; sum.empty = false) {
        const char *start = reader->at;
        double sign = 1;
        while (*reader->at == '+' || *reader->at == '-') {
            sign = *reader->at == '-' ? -sign : sign;
            move_to(reader, reader->at + 1);
        }
        double number = 1;
        bool numbered = take_number(reader, &number);
        bool times = numbered && take_sign(reader, '*');
        Word name = name_at(reader->at);
        if (name.length > 0 && !word_is(name, "inf|infinity")) {
            if (!isfinite(number)) {
                FAIL(reader, start, "a coefficient must be finite");
            }
            PUSH(reader->draft.pool, reader->terms,
                 (Term){draft_column(&reader->draft, name), sign * number});
            move_to(reader, word_end(name));
            if (*reader->at == ':') {
                FAIL(reader, name.start, "a ';' is missing before this");
            }
        } else if (numbered && !times) {
            sum.constant += sign * number;
        } else if (reader->at > start) {
            fail_expecting(reader, times ? "a variable" : "a number or a variable");
        } else {
            break;
        }
    }
    if (isnan(sum.constant)) {
        FAIL(reader, sum.start, "this is infinity minus infinity");
    }
    sum.end = reader->terms.count;
    return sum;
}

static bool has_variables(LinearSum sum)
{
    return sum.end > sum.first;
}

/* LP_END_OF_TEXT if there is none. */
static LpKind take_relation(LpSolveReader *reader)
{
    Word sign = {reader->at, strspn(reader->at, "<>=")};
    LpKind relation = word_is(sign, "<|<=|=<")   ? LP_AT_MOST
                      : word_is(sign, ">|>=|=>") ? LP_AT_LEAST
                      : word_is(sign, "=")       ? LP_EQUAL
                                                 : LP_END_OF_TEXT;
    if (relation != LP_END_OF_TEXT) {
        move_to(reader, word_end(sign));
    }
    return relation;
}

static void end_statement(LpSolveReader *reader)
{
    if (!take_sign(reader, ';')) {
        fail_expecting(reader, "';'");
    }
    reader->terms.count = 0;
}

static void add_entries(LpSolveReader *reader, int row, LinearSum sum, double sign)
{
    for (int k = sum.first; k < sum.end; k++) {
        Term term = reader->terms.items[k];
        draft_add_entry(&reader->draft, sum.start, row, term.variable, sign * term.coefficient);
    }
}

static void take_objective(LpSolveReader *reader)
{
    Draft *draft = &reader->draft;
    Word sense = take_label(reader);
    bool minimised = word_is(sense, "min|minimize|minimise");
    if (sense.length > 0 && !minimised && !word_is(sense, "max|maximize|maximise")) {
        FAIL(reader, sense.start, "the objective comes first, as in 'min: x + y;' or 'min: ;'");
    }
    LinearSum sum = take_sum(reader);
    if (!isfinite(sum.constant)) {
        FAIL(reader, sum.start, "the objective's constant must be finite");
    }
    if (sense.length == 0 && has_variables(sum)) {
        model_warn(draft->model, "%s: the objective has no 'min:' or 'max:', and was maximised",
                   draft->source->name);
    }
    add_entries(reader, SLT_OBJECTIVE, sum, 1);
    draft->constant = sum.constant;
    draft->objective_name = "obj";
    draft->sense = minimised ? SLT_MINIMIZE : SLT_MAXIMIZE;
    end_statement(reader);
}

/* What `limit` leaves for the variables of `body`. A huge limit stays infinite. */
static double limit_beside(LpSolveReader *reader, LinearSum body, LinearSum limit)
{
    if (!isfinite(body.constant)) {
        FAIL(reader, body.start, "a row's body must be finite");
    }
    return fabs(limit.constant) < FILE_INFINITY ? limit.constant - body.constant
                                                : copysign(INFINITY, limit.constant);
}

static void set_sides(LpSolveReader *reader, int row, LinearSum body, LpKind relation,
                      LinearSum limit)
{
    Constraint *constraint = &reader->draft.model->constraints[row];
    double value = limit_beside(reader, body, limit);
    if (relation != LP_AT_MOST) {
        constraint->lower = file_limit(reader->draft.source, limit.start, SLT_LOWER, value);
        draft_place_side(&reader->draft, limit.start, row, SLT_LOWER);
    }
    if (relation != LP_AT_LEAST) {
        constraint->upper = file_limit(reader->draft.source, limit.start, SLT_UPPER, value);
        draft_place_side(&reader->draft, limit.start, row, SLT_UPPER);
    }
}

/* Of two bounds on one side, the tighter counts. */
static void set_bound(LpSolveReader *reader, LinearSum body, LpKind relation, LinearSum limit)
{
    if (relation == LP_EQUAL) {
        set_bound(reader, body, LP_AT_LEAST, limit);
    }
    Draft *draft = &reader->draft;
    Term term = reader->terms.items[body.first];
    double value = limit_beside(reader, body, limit) / term.coefficient;
    bool upper = (relation != LP_AT_LEAST) == (term.coefficient > 0);
    const Variable *variable = &draft->model->variables[term.variable];
    if (draft->column_flags.items[term.variable] & (upper ? GIVEN_UPPER : GIVEN_LOWER)) {
        value = upper ? fmin(value, variable->upper) : fmax(value, variable->lower);
    }
    draft_set_bound(draft, limit.start, term.variable, upper ? SLT_UPPER : SLT_LOWER, value);
}

/* "name: <= 6;" gives an earlier row its other side. */
static void take_range(LpSolveReader *reader, Word label, LpKind relation, LinearSum limit)
{
    int row = names_find(&reader->rows, label.start, label.length);
    double number;
    if (row < 0 && *label.start == 'R' &&
        word_number((Word){label.start + 1, label.length - 1}, &number) && number >= 1 &&
        number <= reader->labels.count && reader->labels.items[(int)number - 1].length == 0) {
        row = (int)number - 1;
    }
    if (row < 0) {
        FAIL(reader, label.start, "there is no row '%.*s' above to give a side to", SHOWN(label));
    }
    set_sides(reader, row, (LinearSum){0}, relation, limit);
}

static int add_row(LpSolveReader *reader, Word label)
{
    Draft *draft = &reader->draft;
    int row = draft_add_row(draft, (Word){0}, -INFINITY, INFINITY);
    draft_place_row(draft, label.start, row);
    PUSH(draft->pool, reader->labels, label);
    if (label.length > 0) {
        names_set(draft->pool, &reader->rows,
                  pool_substring(draft->pool, label.start, label.length), row);
    }
    return row;
}

static LinearSum take_side(LpSolveReader *reader)
{
    LinearSum sum = take_sum(reader);
    if (sum.empty) {
        fail_expecting(reader, "a number or a variable");
    }
    return sum;
}

/* A relation on one variable, with no label, is a bound. */
static void take_constraint(LpSolveReader *reader)
{
    Word label = take_label(reader);
    LinearSum left = label.length > 0 ? take_sum(reader) : take_side(reader);
    LpKind relation = take_relation(reader);
    if (relation == LP_END_OF_TEXT) {
        fail_expecting(reader, "<=, >= or =");
    }
    LinearSum right = take_side(reader);
    if (left.empty && !has_variables(right)) {
        take_range(reader, label, relation, right);
        return;
    }
    const char *second_at = reader->at;
    LpKind second = take_relation(reader);
    bool ranged = second != LP_END_OF_TEXT;
    LinearSum last = ranged ? take_side(reader) : (LinearSum){0};
    if (ranged && (second != relation || relation == LP_EQUAL || has_variables(left) ||
                   has_variables(last))) {
        FAIL(reader, second_at, "a row with two sides should read: number <= terms <= number");
    }
    bool mirrored = ranged || (!has_variables(left) && has_variables(right));
    LinearSum body = mirrored ? right : left;
    LinearSum limit = mirrored ? left : right;
    relation = mirrored ? lp_mirrored(relation) : relation;
    if (label.length == 0 && reader->terms.count == 1 && reader->terms.items[0].coefficient != 0) {
        set_bound(reader, body, relation, limit);
        if (ranged) {
            set_bound(reader, body, second, last);
        }
        return;
    }
    int row = add_row(reader, label);
    add_entries(reader, row, body, 1);
    add_entries(reader, row, limit, -1);
    set_sides(reader, row, body, relation, limit);
    if (ranged) {
        set_sides(reader, row, body, second, last);
    }
}

/* -1 for a name that no row has, which lp_solve ignores too. */
static int take_listed(LpSolveReader *reader)
{
    Word name = name_at(reader->at);
    if (name.length == 0) {
        fail_expecting(reader, "a variable or ';'");
    }
    move_to(reader, word_end(name));
    int column = draft_find_column(&reader->draft, name);
    if (column < 0) {
        tally_add(&reader->undeclared, name);
    }
    return column;
}

static void take_declaration(LpSolveReader *reader, Word keyword)
{
    Draft *draft = &reader->draft;
    for (; *reader->at != ';'; take_sign(reader, ',')) {
        const char *at = reader->at;
        int column = take_listed(reader);
        if (column < 0) {
            continue;
        }
        draft->model->variables[column].integer |= word_is(keyword, "int|bin|binary|sin");
        if (word_is(keyword, "bin|binary")) {
            draft_set_bound(draft, at, column, SLT_LOWER, 0);
            draft_set_bound(draft, at, column, SLT_UPPER, 1);
        } else if (word_is(keyword, "sec|sin")) {
            draft->column_flags.items[column] |= SEMI_CONTINUOUS;
        } else if (word_is(keyword, "free") && !(draft->column_flags.items[column] & GIVEN_LOWER)) {
            draft_set_bound(draft, at, column, SLT_LOWER, -INFINITY);
        }
    }
}

/* name: x:5, y:9 <= 2; After `sos` the last number is the type, and after `sos2` a count. */
static void take_special_set(LpSolveReader *reader, Word section)
{
    Draft *draft = &reader->draft;
    const char *start = reader->at;
    Word name = take_label(reader);
    if (is_digit(*reader->at)) { /* that was the first member */
        name.length = 0;
        reader->at = start;
    }
    draft_add_set(draft, name, word_of(word_is(section, "sos1") ? "s1" : "s2"));
    for (take_sign(reader, ','); *reader->at != ';' && *reader->at != '<'; take_sign(reader, ',')) {
        int column = take_listed(reader);
        double weight = take_sign(reader, ':') ? take_value(reader) : NAN;
        if (column >= 0) {
            draft_add_set_member(draft, column, weight);
        }
    }
    bool typed = word_is(section, "sos");
    if (take_relation(reader) == LP_END_OF_TEXT) {
        if (typed) {
            fail_expecting(reader, "<= and the set's type");
        }
        return;
    }
    double type = take_value(reader);
    if (typed) {
        DraftSet *set = &draft->sets.items[draft->sets.count - 1];
        set->type = type == 1 || type == 2 ? (int)type : 0;
    }
    if (take_sign(reader, ':')) {
        take_value(reader); /* its priority */
    }
}

Model *read_lp_solve(Pool *pool, const Input *input)
{
    Source source = with_plain_spaces(pool, &input->sources[0]);
    LpSolveReader reader = {.draft = draft_new(pool, &source, input->watch)};
    move_to(&reader, source.text);
    take_objective(&reader);
    Word section = {0}; /* of special ordered sets, which lasts until the next declaration */
    while (*reader.at) {
        Word word = name_at(reader.at);
        const char *next = skip_comments(&source, word_end(word));
        bool declares = word_is(word, "int|bin|binary|sec|sin|free|sos|sos1|sos2") &&
                        (name_at(next).length > 0 || *next == ';');
        if (declares) {
            move_to(&reader, next);
            section = word_is(word, "sos|sos1|sos2") ? word : (Word){0};
        }
        if (section.length > 0) {
            take_special_set(&reader, section);
        } else if (declares) {
            take_declaration(&reader, word);
        } else {
            take_constraint(&reader);
        }
        end_statement(&reader);
    }
    name_rows(&reader.draft, reader.labels, "R");
    draft_report(&reader.draft, &reader.undeclared,
                 "is declared, but is in no row and not in the objective; it was ignored");
    return draft_finish(&reader.draft);
}
