#include "trace/glossary.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

const GlossaryEntry GLOSSARY[] = {
    {"f", "the objective; its negative if the model maximises", "objective"},
    {"M",
     "the set that the hard constraints allow: the bounds and linear equalities, unless marked "
     "soft. No step leaves it",
     "hard"},
    {"φ (phi)",
     "the largest violation of a soft constraint at a point. φ ≤ 0 is feasible, and φ < 0 "
     "is strictly feasible",
     "φ,phi,soft,violation,strictly feasible"},
    {"Slater's condition",
     "some point of M has φ < 0: the model has an interior. Then duals exist, "
     "and a finite penalty is enough",
     "slater,slater's,slater condition,interior"},
    {"t0, Q0", "the least violation that any point of M has, and the points that have it",
     "t0,q0,least violation"},
    {"X, k", "the points found so far, numbered from 1; the number of steps taken", "x,k,points"},
    {"cut",
     "the tangent of f or of φ at a point of X; cut 3 is made at point 3. A convex function "
     "never lies below its cuts",
     "cuts,cutting plane"},
    {"N", "the penalty: the price of one unit of φ. Under the barrier, 1/N weighs the logarithms",
     "penalty"},
    {"ε (eps)",
     "the margin: a step aims at φ ≤ −ε, a little inside, and gains nothing by going deeper",
     "ε,eps,epsilon,margin"},
    {"centre",
     "the point that a step stays near. The classic method takes the point of X with the "
     "least F = f + N·max(−ε, φ); a textbook method takes the newest",
     "center"},
    {"ξ1, ξ2 (xi1, xi2)",
     "what the cuts promise for f and for φ at the new point; ξ2 is never below −ε",
     "ξ1,ξ2,xi1,xi2,xi"},
    {"proximal step (2)",
     "minimise weight·‖x − centre‖² + ξ1 + N·ξ2 over M, which gives the new point. "
     "(2) is its number in the paper; `set proximal-weight` sets the weight",
     "(2),2,prox,proximal,proximal step,proximal weight,proximal-weight"},
    {"feasibility LP (5)",
     "the linear program that minimises ξ2 alone, to see how low the cuts of φ "
     "can go. (5) is its number in the paper",
     "(5),5,feas,feasibility,lp"},
    {"ξ2_low (xi2_low)",
     "the least ξ2 in the feasibility LP (5), found at the point x_low. Above 0, it "
     "proves the model infeasible",
     "ξ2_low,xi2_low,x_low"},
    {"Rule 1",
     "for after the start or a proximal step has had φ < 0. If ξ2 > −ε, double N. If φ < 0 "
     "at the new point, halve ε",
     "rule,rules"},
    {"Rule 2",
     "for until then. If φ < 0 at the new point, set ε = −φ/2 and change to Rule 1. "
     "Otherwise, if ξ2 > −ε, solve the feasibility LP (5); then double N if ξ2_low < ξ2, and "
     "set ε = max(0, −ξ2_low/2) if ξ2_low > −ε",
     "rule,rules"},
    {"multiplier",
     "how hard a cut or a constraint pushes on a subproblem's solution. It is above 0 "
     "only where that binds, which is to hold with no room to spare",
     "binds,binding"},
    {"dual", "a constraint's price: the change in the optimum for each unit that its side moves",
     "duals,price"},
    {"gap", "the distance between the proved lower and upper bounds", ""},
    {"search box",
     "bounds about the start that stand in for those that M lacks. It widens as needed, "
     "and no verdict rests on it",
     "box"},
    {"second phase", "on a model with no interior, the steps that minimise f over Q0", ""},
    {"classic", "the method of Kuzmenko and Boyko, to the letter: a proximal step, then a rule",
     "method,methods"},
    {"adaptive", "the same cuts with curvature, scaling and a line search, for real models",
     "method,methods"},
    {"kelley", "Kelley's cutting planes: go to the lowest point of the cuts, however far off",
     "method,methods"},
    {"level", "go to the nearest point at which the cuts fall halfway to their lowest",
     "method,methods"},
    {"subgradient", "go a length 1/sqrt(k) down the slope of φ if φ > 0, or else of f",
     "method,methods"},
    {"quadratic-penalty", "minimise f + N·Σ violation², then make N ten times as large",
     "method,methods,quadratic penalty"},
    {"barrier", "minimise f − (1/N)·Σ log(slack) from inside, then make N ten times as large",
     "method,methods,central path"},
    {"conflict, IIS",
     "constraints and bounds that cannot hold together, though they can without any "
     "one of them",
     "iis"},
    {"◆ ● ▽", "the centre; the newest point; a point from the feasibility LP (5)", "marks"},
    {"↑ ↓ ★ ┬", "on the timeline: N rose, ε shrank, the verdict came, something was changed",
     "timeline"},
    {0},
};

bool glossary_entry_is_named(const GlossaryEntry *entry, const char *name)
{
    char *names = must_format(",%s,%s,", entry->term, entry->other_names);
    char *wanted = must_format(",%s,", name);
    bool named = *name && strcasestr(names, wanted);
    free(names);
    free(wanted);
    return named;
}
