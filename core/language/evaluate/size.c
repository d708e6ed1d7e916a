/* Counts a model's size before it is expanded, so that one past the limits is refused at once. */
#include "language/evaluate/reader.h"

typedef struct TermCount {
    double total;
    int limit;
    const char *what;
    bool of_variables; /* or else of constants, which add no terms */
} TermCount;

/* Adds the terms that an expression is sure to expand into, `times` over. */
static void count_terms(Reader *reader, const Node *node, double times, TermCount *tally)
{
    if (times == 0 || (tally->of_variables && !node->varies)) {
        return;
    }
    if (node->kind == NODE_ITERATED) {
        const Node *indexing = node->children[0];
        if (indexing->dummies != 0 || indexing->varies || node->over == JOIN_OR ||
            node->over == JOIN_AND) {
            return;
        }
        times *= indexing_size(reader, indexing, tally->total, tally->limit, tally->what);
        tally->total += times;
        if (tally->total > tally->limit) {
            reject_limit(reader->document, indexing->at, tally->limit, tally->what);
        }
        count_terms(reader, node->children[1], times, tally);
        return;
    }
    bool takes_all = node->kind == NODE_COMPARE || node->kind == NODE_CALL ||
                     node->kind == NODE_NEGATE ||
                     (node->kind >= NODE_SUM && node->kind <= NODE_POWER);
    for (int i = 0; takes_all && i < node->count; i++) {
        count_terms(reader, node->children[i], times, tally);
    }
}

void check_constant_size(Reader *reader, const Node *iterated)
{
    if (iterated->dummies == 0) {
        count_terms(reader, iterated, 1,
                    &(TermCount){0, LIMIT_STEPS, "steps of evaluation", false});
    }
}

void check_size(Reader *reader)
{
    const StatementList *statements = &reader->syntax->statements;
    double columns = 0;
    double rows = 0;
    TermCount terms = {0, LIMIT_EXPANDED_TERMS, "expanded terms", true};
    for (int i = 0; i < statements->count; i++) {
        const Statement *statement = statements->items[i];
        if (statement->kind == STATEMENT_VAR && !statement->value) {
            columns += indexing_size(reader, statement->indexing, columns, LIMIT_COLUMNS,
                                     "columns (variables)");
        } else if (statement->kind == STATEMENT_OBJECTIVE) {
            count_terms(reader, statement->value, 1, &terms);
        } else if (statement->kind == STATEMENT_CONSTRAINT) {
            double count =
                indexing_size(reader, statement->indexing, rows, LIMIT_ROWS, "rows (constraints)");
            rows += count;
            count_terms(reader, statement->value, count, &terms);
        }
    }
}
