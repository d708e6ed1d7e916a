/* The General Constraints section of Gurobi's LP files: "name: r = MAX ( x , y , 1.5 )". */
#include "io/lp/reader.h"

#include <math.h>
#include <string.h>

/* A name keeps the commas and parentheses of its subscripts. */
static Word item_at(const char *at)
{
    for (at = skip_blanks(at); *at == '\n' || *at == '\\';) {
        at = skip_blanks(next_line(at));
    }
    if (*at && strchr("(),:=^", *at)) {
        return (Word){at, 1};
    }
    Word word = word_at(at);
    size_t length = 0;
    for (int depth = 0; length < word.length && (depth > 0 || !strchr("),=^", at[length]));
         length++) {
        depth +=
            (at[length] == '(' || at[length] == '[') - (at[length] == ')' || at[length] == ']');
    }
    return (Word){at, length};
}

static Word take_item(LpReader *reader, const char **at)
{
    draft_tick(&reader->draft);
    Word item = item_at(*at);
    if (item.length == 0) {
        FAIL_LP(reader, item.start - (item.start[-1] == '\n'),
                "the file is cut short in a general constraint");
    }
    *at = word_end(item);
    return item;
}

static bool take_sign(const char **at, char sign)
{
    Word item = item_at(*at);
    bool found = item.length == 1 && *item.start == sign;
    *at = found ? word_end(item) : *at;
    return found;
}

static void expect_sign(LpReader *reader, const char **at, char sign)
{
    Word item = take_item(reader, at);
    if (item.length != 1 || *item.start != sign) {
        FAIL_LP(reader, item.start, "expected '%c' in this general constraint, not '%.*s'", sign,
                SHOWN(item));
    }
}

static bool is_finite_number(Word item, double *number)
{
    return word_number(item, number) && isfinite(*number);
}

static void take_number(LpReader *reader, const char **at, GeneralConstraint *constraint)
{
    Word item = take_item(reader, at);
    double number;
    if (!is_finite_number(item, &number)) {
        FAIL_LP(reader, item.start, "expected a number, not '%.*s'", SHOWN(item));
    }
    PUSH(reader->draft.pool, constraint->numbers, number);
}

static Word take_variable(LpReader *reader, const char **at)
{
    Word name = take_item(reader, at);
    if (strchr("(),:=^+-", *name.start)) {
        FAIL_LP(reader, name.start, "expected a variable, not '%.*s'", SHOWN(name));
    }
    lp_column(reader, name);
    return name;
}

static void take_operand(LpReader *reader, const char **at, GeneralConstraint *constraint)
{
    Word name = take_variable(reader, at);
    PUSH(reader->draft.pool, constraint->operands, name);
}

static void take_list(LpReader *reader, const char **at, GeneralConstraint *constraint)
{
    do {
        double number;
        if (word_is(constraint->function, "max|min") && word_number(item_at(*at), &number)) {
            take_number(reader, at, constraint);
        } else {
            take_operand(reader, at, constraint);
        }
    } while (take_sign(at, ','));
}

/* 5 x ^ 3 - x + 2 */
static void take_polynomial(LpReader *reader, const char **at, GeneralConstraint *constraint)
{
    Pool *pool = reader->draft.pool;
    do {
        double sign = !take_sign(at, '+') && take_sign(at, '-') ? -1 : 1;
        double number;
        bool numbered = is_finite_number(item_at(*at), &number);
        *at = numbered ? word_end(item_at(*at)) : *at;
        PUSH(pool, constraint->numbers, numbered ? sign * number : sign);
        if (numbered && strchr("+-)", *item_at(*at).start)) {
            PUSH(pool, constraint->numbers, 0);
            continue;
        }
        Word name = take_variable(reader, at);
        if (constraint->operands.count == 0 || !words_equal(name, constraint->operands.items[0])) {
            PUSH(pool, constraint->operands, name);
        }
        if (take_sign(at, '^')) {
            take_number(reader, at, constraint);
        } else {
            PUSH(pool, constraint->numbers, 1);
        }
    } while (*item_at(*at).start != ')');
}

static void skip_groups(LpReader *reader, const char **at)
{
    while (take_sign(at, '(')) {
        while (!take_sign(at, ')')) {
            take_item(reader, at);
        }
    }
}

static void take_arguments(LpReader *reader, const char **at, GeneralConstraint *constraint)
{
    expect_sign(reader, at, '(');
    if (word_is(constraint->function, "norm")) {
        constraint->order = take_item(reader, at);
        expect_sign(reader, at, ')');
        expect_sign(reader, at, '(');
    } else if (word_is(constraint->function, "expa")) {
        take_number(reader, at, constraint);
        expect_sign(reader, at, '^');
    }
    (word_is(constraint->function, "poly|pow") ? take_polynomial : take_list)(reader, at,
                                                                              constraint);
    expect_sign(reader, at, ')');
    if (word_is(constraint->function, "pwl")) {
        expect_sign(reader, at, ':');
        while (take_sign(at, '(')) {
            take_number(reader, at, constraint);
            expect_sign(reader, at, ',');
            take_number(reader, at, constraint);
            expect_sign(reader, at, ')');
        }
    }
}

void lp_take_general_constraint(LpReader *reader)
{
    const char *at = reader->token.text.start;
    GeneralConstraint constraint = {.name = lp_label_at(&reader->scanner, &reader->token, &at)};
    skip_groups(reader, &at); /* how finely Gurobi should approximate it */
    const char *result = at;
    take_item(reader, &at);
    if (!take_sign(&at, '=') || !is_letter(*item_at(at).start)) {
        lp_take_row(reader); /* an indicator */
        return;
    }
    constraint.result = take_variable(reader, &result);
    Word word = item_at(at);
    constraint.function = (Word){word.start, strcspn(word.start, "_(: \t\n")};
    at = word_end(constraint.function);
    if (*at == '_') { /* LOG_10 */
        at++;
        take_number(reader, &at, &constraint);
    }
    if (word_is(constraint.function, "nl")) {
        take_sign(&at, ':');
        skip_groups(reader, &at);
    } else {
        take_arguments(reader, &at, &constraint);
    }
    PUSH(reader->draft.pool, reader->general_constraints, constraint);
    reader->token = lp_token_at(&reader->scanner, at);
}
