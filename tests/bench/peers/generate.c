/* Each model is smooth near its optimum, so that the peers can solve it, and is strictly feasible.
 */
#include "base/random.h"
#include "base/text/text.h"
#include "peers.h"

#include <math.h>

typedef struct Writer {
    Text text;
    Random random;
    int size;
} Writer;

static double uniform(Writer *writer, double low, double high)
{
    return random_between(&writer->random, low, high);
}

/* A sum of terms in x with normal coefficients, from the variables that follow `first`. */
static void add_form(Writer *writer, int first, int spread, int count)
{
    for (int k = 0; k < count; k++) {
        int variable = (first + random_below(&writer->random, spread)) % writer->size;
        text_format(&writer->text, " %+.3f*x[%d]", random_normal(&writer->random), variable + 1);
    }
}

/* A separable quadratic objective under sparse quadratic constraints. */
static void write_quadratic(Writer *writer)
{
    Text *text = &writer->text;
    text_format(text, "var x{1..%d};\nminimize cost: 0", writer->size);
    for (int j = 1; j <= writer->size; j++) {
        text_format(text, " + %.3f", uniform(writer, 0.05, 1));
        text_format(text, "*(x[%d] %+.3f)^2", j, uniform(writer, -2, 2));
    }
    for (int i = 0; i < writer->size * 2 / 5; i++) {
        int first = random_below(&writer->random, writer->size);
        text_format(text, ";\nc%d:", i);
        add_form(writer, first, 30, 10);
        for (int k = 0; k < 3; k++) {
            text_add(text, " + 0.1*(");
            add_form(writer, first, 30, 6);
            text_add(text, ")^2");
        }
        text_add(text, " <= 1");
    }
}

/* A linear objective over second-order cones. */
static void write_cones(Writer *writer)
{
    Text *text = &writer->text;
    text_format(text, "var x{1..%d} >= -10, <= 10;\nminimize cost: 0", writer->size);
    for (int j = 1; j <= writer->size; j++) {
        text_format(text, " %+.3f*x[%d]", random_normal(&writer->random), j);
    }
    for (int i = 0; i < writer->size / 2; i++) {
        text_format(text, ";\nc%d: norm(1", i);
        for (int k = 0; k < 4; k++) {
            text_add(text, ",");
            add_form(writer, 2 * i, 12, 4);
        }
        text_add(text, ") <= 3");
        add_form(writer, 2 * i, 12, 2);
    }
}

/* Logistic regression with a ridge, on sparse features and with no constraint. */
static void write_logistic(Writer *writer)
{
    Text *text = &writer->text;
    text_format(text, "var x{1..%d};\nminimize loss: 0.01*sum{j in 1..%d} x[j]^2", writer->size,
                writer->size);
    for (int i = 0; i < 4 * writer->size; i++) {
        text_add(text, " + log(1 + exp(");
        add_form(writer, i / 4, 50, 8);
        text_add(text, "))");
    }
}

/* The distribution of most entropy that has some given moments. */
static void write_entropy(Writer *writer)
{
    Text *text = &writer->text;
    int size = writer->size;
    text_format(text, "var x{1..%d} >= 0, := 1;\nminimize cost: sum{j in 1..%d} x[j]*log(x[j]);\n",
                size, size);
    text_format(text, "total: sum{j in 1..%d} x[j] = %d", size, size);
    for (int i = 0; i < size / 5; i++) {
        double moment = 0;
        text_format(text, ";\nmoment%d:", i);
        for (int k = 0; k < 12; k++) {
            int variable = random_below(&writer->random, size);
            double weight = round(uniform(writer, 1, 9));
            moment += weight * (variable % 2 ? 0.25 : 1.75);
            text_format(text, " + %g*x[%d]", weight, variable + 1);
        }
        text_format(text, " = %g", moment);
    }
}

/* A geometric program in convex form. */
static void write_geometric(Writer *writer)
{
    Text *text = &writer->text;
    text_format(text, "var x{1..%d} >= -5, <= 5;\nminimize cost: 0", writer->size);
    for (int j = 1; j <= writer->size; j++) {
        text_format(text, " + exp(%.3f - x[%d])", uniform(writer, -1, 1), j);
    }
    for (int i = 0; i < writer->size / 2; i++) {
        text_format(text, ";\nc%d: log(0", i);
        for (int k = 0; k < 4; k++) {
            text_format(text, " + exp(-2 + x[%d]", (2 * i + k) % writer->size + 1);
            add_form(writer, 2 * i, 20, 2);
            text_add(text, ")");
        }
        text_add(text, ") <= 0");
    }
}

/* Five plants with cubic costs and ramps, under one quadratic emission cap. */
static void write_dispatch(Writer *writer)
{
    int hours = writer->size / 5;
    text_format(&writer->text,
                "param T := %d;\nvar p{1..5, 1..T} >= 0, <= 100;\n"
                "minimize cost: sum{g in 1..5, t in 1..T} ((8 + 4*g)*p[g,t] + 0.02*p[g,t]^2 + "
                "0.0001*p[g,t]^3);\n"
                "balance{t in 1..T}: sum{g in 1..5} p[g,t] = 260 + 90*sin(t/4) + 20*sin(1.7*t);\n"
                "ramp{g in 1..5, t in 2..T}: -15 <= p[g,t] - p[g,t-1] <= 15;\n"
                "co2: sum{g in 1..5, t in 1..T} (p[g,t]/g + 0.002*p[g,t]^2) <= 165*T",
                hours);
}

/* Flows of most logarithmic utility within the capacities of their links. */
static void write_network(Writer *writer)
{
    Text *text = &writer->text;
    int links = writer->size / 2;
    text_format(text, "var x{1..%d} >= 0, := 0.1;\nmaximize utility: 0", writer->size);
    for (int j = 1; j <= writer->size; j++) {
        text_format(text, " + %.3f*log(x[%d])", uniform(writer, 0.5, 2), j);
    }
    for (int i = 0; i < links; i++) {
        text_format(text, ";\nlink%d: x[%d] + x[%d]", i, 2 * i + 1, 2 * i + 2);
        for (int k = 0; k < 4; k++) {
            text_format(text, " + x[%d]",
                        (2 * i + random_below(&writer->random, 40)) % writer->size + 1);
        }
        text_format(text, " <= %.3f", uniform(writer, 2, 10));
    }
}

static const struct {
    const char *name;
    void (*write)(Writer *writer);
} KINDS[] = {
    {"quadratic", write_quadratic}, {"cones", write_cones},         {"logistic", write_logistic},
    {"entropy", write_entropy},     {"geometric", write_geometric}, {"dispatch", write_dispatch},
    {"network", write_network},
};

int kind_count(void)
{
    return LENGTH(KINDS);
}

const char *kind_name(int kind)
{
    return KINDS[kind].name;
}

const char *generate_model(Pool *pool, int kind, int variable_count)
{
    Writer writer = {
        text_new(pool), {(uint64_t)variable_count * LENGTH(KINDS) + kind}, variable_count};
    KINDS[kind].write(&writer);
    text_add(&writer.text, ";\n");
    return writer.text.bytes;
}
