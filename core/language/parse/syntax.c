/* Parses a whole text, and keeps its nodes, strings and tables of declarations. */
#include "language/parse/syntax.h"

#include "base/text/match.h"
#include "model/selector.h"

#include <string.h>

enum { BLOCK_SIZE = 1 << 14 };

void *syntax_alloc(Syntax *syntax, size_t size)
{
    size = (size + sizeof(double) - 1) / sizeof(double) * sizeof(double);
    if (size > BLOCK_SIZE / 4) {
        return pool_alloc(syntax->pool, size, 1);
    }
    if (!syntax->spare || size > syntax->spare_size) {
        syntax->spare = pool_alloc(syntax->pool, BLOCK_SIZE, 1);
        syntax->spare_size = BLOCK_SIZE;
    }
    syntax->spare += size;
    syntax->spare_size -= size;
    return syntax->spare - size;
}

Node *syntax_node(Syntax *syntax, NodeKind kind, const char *at, Node *const *children, int count)
{
    Node *node = syntax_alloc(syntax, sizeof(Node));
    *node = (Node){.kind = (uint8_t)kind, .at = at, .count = count};
    if (count > 0) {
        node->children = syntax_alloc(syntax, (size_t)count * sizeof(Node *));
        memcpy(node->children, children, (size_t)count * sizeof(Node *));
    }
    return node;
}

const char *syntax_intern(Syntax *syntax, const char *text, size_t length)
{
    int number = names_find(&syntax->string_numbers, text, length);
    if (number >= 0) {
        return syntax->strings.items[number];
    }
    char *copy = memcpy(syntax_alloc(syntax, length + 1), text, length);
    names_set(syntax->pool, &syntax->string_numbers, copy, syntax->strings.count);
    PUSH(syntax->pool, syntax->strings, copy);
    return copy;
}

Statement *syntax_find(const Syntax *syntax, const NameTable *table, const char *name)
{
    int index = names_find(table, name, strlen(name));
    return index < 0 ? NULL : syntax->statements.items[index];
}

int declaring_index(const NameTable *table, const char *name)
{
    int index = names_find(table, name, strlen(name));
    return index >= 0 ? index : names_find(table, name, stem_length(name));
}

const char *did_you_mean(Pool *pool, const char *name)
{
    return name ? pool_format(pool, "; did you mean '%s'?", name) : "";
}

void reject_undeclared(const Syntax *syntax, const char *at, const char *name)
{
    if (syntax_find(syntax, &syntax->rows, name) ||
        syntax_find(syntax, &syntax->objectives, name)) {
        reject_at(syntax->document, at,
                  "'%s' is a constraint or an objective, which has no value here", name);
    }
    Suggestion suggestion = {.word = name};
    for (int i = 0; i < syntax->statements.count; i++) {
        if (syntax->statements.items[i]->kind <= STATEMENT_VAR) {
            suggestion_consider(&suggestion, syntax->statements.items[i]->name);
        }
    }
    suggestion_consider(&suggestion, "Infinity");
    reject_at(syntax->document, at, "'%s' is not declared%s", name,
              did_you_mean(syntax->pool, suggestion.best));
}
