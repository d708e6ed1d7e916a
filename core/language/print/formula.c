#include "language/print/formula.h"

#include "base/guard.h"
#include "base/text/number.h"
#include "language/parse/builtin.h"
#include "language/spelling.h"

#include <math.h>
#include <slater/files.h>
#include <string.h>

/* A shared node with more leaves than this gets a name; a smaller one is repeated. */
enum { LARGEST_REPEATED = 12 };
/* A sum goes on to a new line once this column is passed. */
enum { WRAP_COLUMN = 76 };

typedef enum Tightness {
    LOOSE,
    ANY_OR,
    ANY_AND,
    COMPARISON,
    ADDITIVE,
    SIGNED,
    MULTIPLICATIVE,
    POWER,
    ATOMIC
} Tightness;

typedef struct SharedPart {
    const Expression *node;
    int uses;
    double size; /* as printed */
    const char *name;
} SharedPart;

static bool is_leaf(const Expression *node)
{
    return node->op == OP_CONSTANT || node->op == OP_VARIABLE;
}

static SharedPart *part_for(const Printer *printer, const Expression *node)
{
    int number = is_leaf(node) ? -1 : hash_find(&printer->numbers, (uintptr_t)node);
    return number < 0 ? NULL : &printer->parts.items[number];
}

static void survey(Printer *printer, const Expression *node)
{
    SharedPart *part = part_for(printer, node);
    if (part) {
        part->uses++;
    } else if (!is_leaf(node)) {
        for (int i = 0; node->operands && i < node->count; i++) {
            survey(printer, node->operands[i]);
        }
        hash_set(&printer->numbers, (uintptr_t)node, printer->parts.count);
        PUSH(printer->numbers.pool, printer->parts, (SharedPart){node, 1, 0, NULL});
    }
}

void printer_survey(Printer *printer, const Function *function)
{
    Summands summands = function_summands(function);
    for (int i = 0; i < summands.count; i++) {
        survey(printer, summands.operands[i]);
    }
}

static void print_node(Printer *printer, const Expression *node, Tightness needed);

static void add(Printer *printer, const char *string)
{
    text_add(printer->text, string);
}

static void print_variable(Printer *printer, int variable)
{
    spell_name(printer->text, printer->model->variables[variable].name);
}

static void print_sign(Printer *printer, double weight, bool first)
{
    if (first) {
        add(printer, weight < 0 ? "-" : "");
        return;
    }
    if (printer->wraps && printer->text->length - printer->line_start > WRAP_COLUMN) {
        add(printer, "\n");
        printer->line_start = printer->text->length;
        add(printer, "   ");
    }
    add(printer, weight < 0 ? " - " : " + ");
}

/* The whole number n, if the weight has no short decimal and is what x/n reads as; else 0. */
static double divisor_for(double magnitude)
{
    enum { LARGEST_DIVISOR = 10000, SHORT_DECIMAL = 8 };
    double divisor = round(1 / magnitude);
    char text[NUMBER_TEXT_SIZE];
    return divisor > 2 && divisor <= LARGEST_DIVISOR && 1 / divisor == magnitude &&
                   strlen(number_text(magnitude, text)) > SHORT_DECIMAL
               ? divisor
               : 0;
}

/* Writes the sign and the factor. Returns a divisor for print_divisor(), or 0. */
static double print_weight(Printer *printer, double weight, bool first)
{
    print_sign(printer, weight, first);
    double divisor = divisor_for(fabs(weight));
    if (fabs(weight) != 1 && divisor == 0) {
        text_add_number(printer->text, fabs(weight));
        add(printer, "*");
    }
    return divisor;
}

static void print_divisor(Printer *printer, double divisor)
{
    if (divisor != 0) {
        add(printer, "/");
        text_add_number(printer->text, divisor);
    }
}

static void print_products(Printer *printer, const Expression *node, double weight, bool first)
{
    for (int i = 0; i < node->count; i++) {
        Product product = node->products[i];
        double divisor = print_weight(printer, weight * product.coefficient, first && i == 0);
        print_variable(printer, product.first);
        add(printer, product.first == product.second ? "^2" : "*");
        if (product.first != product.second) {
            print_variable(printer, product.second);
        }
        print_divisor(printer, divisor);
    }
}

static bool is_named(const Printer *printer, const Expression *node)
{
    const SharedPart *part = part_for(printer, node);
    return part && part->name;
}

static void print_addend(Printer *printer, const Expression *node, double weight, bool first)
{
    if (node->op == OP_QUADRATIC && fabs(weight) == 1 && !is_named(printer, node)) {
        print_products(printer, node, weight, first);
        return;
    }
    double divisor = print_weight(printer, weight, first);
    /* 2*1/x would read as 2/x. */
    const Expression *lead = node;
    while ((lead->op == OP_MULTIPLY || lead->op == OP_DIVIDE) && !is_named(printer, lead)) {
        lead = lead->operands[0];
    }
    bool has_factor = fabs(weight) != 1 && divisor == 0;
    print_node(printer, node, has_factor && lead->op == OP_CONSTANT ? POWER : MULTIPLICATIVE);
    print_divisor(printer, divisor);
}

static void print_constant(Printer *printer, double number, bool first)
{
    if (number != 0 || first) {
        print_sign(printer, number, first);
        text_add_number(printer->text, fabs(number));
    }
}

static void print_sum(Printer *printer, const Expression *sum)
{
    bool constant_first = sum->number > 0 && sum->weights[0] < 0; /* 2 - x, not -x + 2 */
    if (constant_first) {
        print_constant(printer, sum->number, true);
    }
    for (int i = 0; i < sum->count; i++) {
        print_addend(printer, sum->operands[i], sum->weights[i], i == 0 && !constant_first);
    }
    print_constant(printer, constant_first ? 0 : sum->number, false);
}

static const struct {
    const char *sign;
    Tightness own, left, right;
} INFIXES[] = {
    [OP_MULTIPLY] = {"*", MULTIPLICATIVE, MULTIPLICATIVE, POWER},
    [OP_DIVIDE] = {"/", MULTIPLICATIVE, MULTIPLICATIVE, POWER},
    [OP_POWER] = {"^", POWER, ATOMIC, POWER},
    [OP_LESS] = {" < ", COMPARISON, ADDITIVE, ADDITIVE},
    [OP_LESS_EQUAL] = {" <= ", COMPARISON, ADDITIVE, ADDITIVE},
    [OP_EQUAL] = {" = ", COMPARISON, ADDITIVE, ADDITIVE},
    [OP_AND] = {" and ", ANY_AND, ANY_AND, COMPARISON},
    [OP_OR] = {" or ", ANY_OR, ANY_OR, ANY_AND},
};

static bool is_infix(Operator op)
{
    return (int)op < LENGTH(INFIXES) && INFIXES[op].sign;
}

static Tightness tightness_of(const Expression *node)
{
    switch (node->op) {
    case OP_CONSTANT:
        return node->number < 0 ? SIGNED : ATOMIC;
    case OP_SUM:
        return node->count > 1 || node->number != 0    ? ADDITIVE
               : node->weights[0] < 0                  ? SIGNED
               : node->operands[0]->op == OP_QUADRATIC ? ADDITIVE
                                                       : MULTIPLICATIVE;
    case OP_QUADRATIC:
        return ADDITIVE;
    case OP_IF:
        return LOOSE;
    case OP_NOT:
        return COMPARISON;
    default:
        return is_infix(node->op) ? INFIXES[node->op].own : ATOMIC;
    }
}

static void print_call(Printer *printer, const Expression *node)
{
    add(printer, builtin_for(node->op)->name);
    for (int i = 0; i < node->count; i++) {
        add(printer, i == 0 ? "(" : ", ");
        print_node(printer, node->operands[i], LOOSE);
    }
    add(printer, ")");
}

static void print_bare(Printer *printer, const Expression *node)
{
    if (is_infix(node->op)) {
        for (int i = 0; i < node->count; i++) {
            add(printer, i == 0 ? "" : INFIXES[node->op].sign);
            print_node(printer, node->operands[i],
                       i == 0 ? INFIXES[node->op].left : INFIXES[node->op].right);
        }
        return;
    }
    static const char *const CONDITIONAL[] = {"if ", " then ", " else "};
    switch (node->op) {
    case OP_CONSTANT:
        print_constant(printer, node->number, true);
        break;
    case OP_VARIABLE:
        print_variable(printer, node->variable);
        break;
    case OP_SUM:
        print_sum(printer, node);
        break;
    case OP_QUADRATIC:
        print_products(printer, node, 1, true);
        break;
    case OP_ORACLE:
        add(printer, "callback(...)");
        break;
    case OP_IF:
        for (int i = 0; i < LENGTH(CONDITIONAL); i++) {
            add(printer, CONDITIONAL[i]);
            bool chained = i == 2 && node->operands[i]->op == OP_IF;
            print_node(printer, node->operands[i], i == 0 ? ANY_OR : chained ? LOOSE : ADDITIVE);
        }
        break;
    case OP_NOT:
        add(printer, "not ");
        print_node(printer, node->operands[0], ATOMIC);
        break;
    default:
        print_call(printer, node);
    }
}

static void print_node(Printer *printer, const Expression *node, Tightness needed)
{
    if (is_named(printer, node)) {
        add(printer, part_for(printer, node)->name);
        return;
    }
    bool bracketed = tightness_of(node) < needed;
    add(printer, bracketed ? "(" : "");
    print_bare(printer, node);
    add(printer, bracketed ? ")" : "");
}

static const char *unused_name(Printer *printer)
{
    const char *name;
    do {
        name = pool_format(printer->numbers.pool, "shared%d", ++printer->last_name);
    } while (names_find(&printer->model->variable_names, name, strlen(name)) >= 0);
    return name;
}

const char *printer_define(Printer *printer, const char *lead)
{
    while (printer->next_part < printer->parts.count) {
        SharedPart *part = &printer->parts.items[printer->next_part++];
        const Expression *node = part->node;
        part->size = node->operands ? 1 : 2 * node->count;
        for (int j = 0; node->operands && j < node->count; j++) {
            const SharedPart *operand = part_for(printer, node->operands[j]);
            part->size += operand && !operand->name ? operand->size : 1;
        }
        if (part->uses > 1 && part->size > LARGEST_REPEATED) {
            const char *name = unused_name(printer);
            printer->line_start = printer->text->length;
            text_format(printer->text, "%s%s = ", lead, name);
            print_node(printer, node, node->op == OP_IF ? LOOSE : ADDITIVE);
            part->name = name;
            return name;
        }
    }
    return NULL;
}

void print_function(Printer *printer, const Function *function)
{
    Summands summands = function_summands(function);
    for (int i = 0; i < summands.count; i++) {
        print_addend(printer, summands.operands[i], summands.weights[i], i == 0);
    }
    for (int i = 0; i < function->term_count; i++) {
        double divisor =
            print_weight(printer, function->terms[i].coefficient, i + summands.count == 0);
        print_variable(printer, function->terms[i].variable);
        print_divisor(printer, divisor);
    }
    print_constant(printer, function->constant, summands.count + function->term_count == 0);
}

char *slt_model_formula(const slt_model *model, int function, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!model || function < SLT_OBJECTIVE || function >= model->info.constraint_count) {
        fail(SLT_ERROR_ARGUMENT, "the model has no function %d", function);
    }
    Text definitions = text_new(guard.scratch);
    Text formula = text_new(guard.scratch);
    Printer printer = {.text = &definitions, .model = model, .numbers = {.pool = guard.scratch}};
    printer_survey(&printer, model_function(model, function));
    while (printer_define(&printer, ", ")) {
    }
    printer.text = &formula;
    print_function(&printer, model_function(model, function));
    if (definitions.length > 0) {
        text_format(&formula, ", where %s", definitions.bytes + strlen(", "));
    }
    char *result = string_for_caller(formula.bytes);
    guard_leave(&guard);
    return result;
}
