#include "method/run/oracle_cache.h"

#include "base/hash_table.h"

#include <string.h>

typedef struct Reply {
    double *x, *subgradient;
    double value;
    bool defined;
} Reply;

typedef struct OracleCache {
    const Expression *oracle;
    int size;
    LIST(Reply) replies;
    HashTable by_point; /* the latest reply with each hash */
} OracleCache;

static uint64_t hash_of(const double *x, int size)
{
    uint64_t hash = 0;
    for (int j = 0; j < size; j++) {
        hash = hash_number(hash, x[j]);
    }
    return hash;
}

static bool cached_oracle(const double *x, double *value, double *subgradient, void *context)
{
    OracleCache *cache = context;
    Pool *pool = cache->by_point.pool;
    size_t bytes = sizeof(double) * (size_t)cache->size;
    uint64_t hash = hash_of(x, cache->size);
    int known = hash_find(&cache->by_point, hash);
    if (known >= 0 && memcmp(cache->replies.items[known].x, x, bytes) == 0) {
        const Reply *reply = &cache->replies.items[known];
        *value = reply->value;
        memcpy(subgradient, reply->subgradient, bytes);
        return reply->defined;
    }
    Reply reply = {.defined = cache->oracle->oracle(x, value, subgradient, cache->oracle->context)};
    reply.value = reply.defined ? *value : 0;
    reply.x = COPY(pool, double, x, cache->size);
    reply.subgradient = COPY(pool, double, subgradient, cache->size);
    PUSH(pool, cache->replies, reply);
    hash_set(&cache->by_point, hash, cache->replies.count - 1);
    return reply.defined;
}

const Model *model_with_oracle_cache(Pool *pool, const Model *model)
{
    Model *copy = NULL;
    for (int i = SLT_OBJECTIVE; i < model->info.constraint_count; i++) {
        const Expression *curved = model_function(model, i)->curved;
        if (curved && curved->op == OP_ORACLE) {
            copy = copy ? copy : model_derive(pool, model);
            OracleCache *cache = NEW(pool, OracleCache, 1);
            *cache = (OracleCache){
                .oracle = curved, .size = model->info.variable_count, .by_point.pool = pool};
            Function *function = i == SLT_OBJECTIVE ? &copy->objective : &copy->bodies[i];
            function->curved = expression_oracle(pool, cached_oracle, cache);
        }
    }
    return copy ? copy : model;
}
