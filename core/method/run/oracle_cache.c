#include "method/run/oracle_cache.h"

#include "base/hash_table.h"

#include <string.h>

typedef struct Reply {
    double *x, *subgradient;
    double value;
    bool defined;
} Reply;

typedef struct Memory {
    const Expression *oracle;
    int size;
    LIST(Reply) replies;
    HashTable by_point; /* the latest reply with each hash */
} Memory;

static uint64_t hash_of(const double *x, int size)
{
    uint64_t hash = 0;
    for (int j = 0; j < size; j++) {
        uint64_t bits;
        memcpy(&bits, &x[j], sizeof bits);
        hash = hash_mix(hash, bits);
    }
    return hash;
}

static bool ask(const double *x, double *value, double *subgradient, void *context)
{
    Memory *memory = context;
    Pool *pool = memory->by_point.pool;
    size_t bytes = sizeof(double) * (size_t)memory->size;
    uint64_t hash = hash_of(x, memory->size);
    int known = hash_find(&memory->by_point, hash);
    if (known >= 0 && memcmp(memory->replies.items[known].x, x, bytes) == 0) {
        const Reply *reply = &memory->replies.items[known];
        *value = reply->value;
        memcpy(subgradient, reply->subgradient, bytes);
        return reply->defined;
    }
    Reply reply = {.defined =
                       memory->oracle->oracle(x, value, subgradient, memory->oracle->context)};
    reply.value = reply.defined ? *value : 0;
    reply.x = COPY(pool, double, x, memory->size);
    reply.subgradient = COPY(pool, double, subgradient, memory->size);
    PUSH(pool, memory->replies, reply);
    hash_set(&memory->by_point, hash, memory->replies.count - 1);
    return reply.defined;
}

const Model *model_remembering(Pool *pool, const Model *model)
{
    Model *copy = NULL;
    for (int i = SLT_OBJECTIVE; i < model->info.constraint_count; i++) {
        const Expression *curved = model_function(model, i)->curved;
        if (curved && curved->op == OP_ORACLE) {
            copy = copy ? copy : model_derive(pool, model);
            Memory *memory = NEW(pool, Memory, 1);
            *memory = (Memory){
                .oracle = curved, .size = model->info.variable_count, .by_point.pool = pool};
            Function *function = i == SLT_OBJECTIVE ? &copy->objective : &copy->bodies[i];
            function->curved = expression_oracle(pool, ask, memory);
        }
    }
    return copy ? copy : model;
}
