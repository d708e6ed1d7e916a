/* p-adic lifting (Dixon, 1982). With one unknown fixed at d, the others follow digit by digit in
 * base p:   digit = B⁻¹·residual mod p,   residual = (residual − A·digit) / p.
 * A first pass, with d = 1, finds the common denominator from a few sums of the unknowns. A second
 * has that as d. Its solution is whole, so its residuals end at 0, and that is the proof. */
#include "certificate/exact/lifting.h"

#include "base/random.h"
#include "certificate/exact/modular.h"

#include <math.h>
#include <stdlib.h>

/* So many random sums seldom all lose a prime factor, unless it is small. Powers of the small ones
 * are put in regardless. */
enum { SUMS = 4, LARGEST_WEIGHT = 1 << 20, SMALL_PRIMES = 30030, SMALL_PRIME_POWER = 12 };
/* A fraction this many bits shorter than its digits allow is no accident. */
enum { SPARE_BITS = 64, FIRST_TRY = 8 };
static const double TRY_GROWTH = 1.25;
/* Of each unknown only the leading digits are kept. They have more than SHORTENED_BITS. */
enum { KEPT_DIGITS = 6 };
/* Coefficients up to this many bits are summed in 128 bits, without overflow. */
enum { SHORT_BITS = 40, MOST_SHORT_TERMS = 1 << 26, WORD_BITS = 64 };
/* Work (base/watch.h): for an entry and an equation in each step, and in all. */
static const double ENTRY_WORK = 2, EQUATION_WORK = 60, MOST_WORK = 6e10;

__extension__ typedef __int128 Wide;

typedef struct Lifting {
    Watch *watch;
    SparseMatrix equations;
    int unknowns, fixed;
    /* The equations in whole numbers. A coefficient is 0 among the short ones if it is long. */
    int64_t *short_values;
    mpq_ptr long_values;
    const ModularLu *lu;
    double work;

    mpq_ptr residuals, scratch;
    Residue *right, *solution;
    int64_t *digits; /* of the step at hand, from -p/2 to p/2 */
} Lifting;

static mpz_ptr whole(mpq_ptr rationals, int index)
{
    return mpq_numref(&rationals[index]);
}

/* Returns the coefficients modulo p. */
static Residue *make_whole(Pool *pool, Lifting *lifting)
{
    SparseMatrix matrix = lifting->equations;
    int entries = matrix.starts[matrix.size];
    mpq_ptr values = lifting->long_values = rationals_new(pool, entries);
    lifting->short_values = NEW(pool, int64_t, entries);
    Residue *residues = NEW(pool, Residue, entries);
    mpz_ptr multiple = whole(lifting->scratch, 0);
    for (int i = 0; i < matrix.size; i++) {
        mpz_set_ui(multiple, 1);
        for (int p = matrix.starts[i]; p < matrix.starts[i + 1]; p++) {
            rational_set_decimal(&values[p], matrix.values[p]);
            mpz_lcm(multiple, multiple, mpq_denref(&values[p]));
        }
        for (int p = matrix.starts[i]; p < matrix.starts[i + 1]; p++) {
            mpz_ptr value = whole(values, p);
            mpz_mul(value, value, multiple);
            mpz_divexact(value, value, mpq_denref(&values[p]));
            residues[p] = mpz_fdiv_ui(value, PRIME);
            bool is_short = mpz_sizeinbase(value, 2) <= SHORT_BITS &&
                            sparse_count(matrix, i) <= MOST_SHORT_TERMS;
            lifting->short_values[p] = is_short ? mpz_get_si(value) : 0;
        }
    }
    return residues;
}

static void set_wide(mpz_ptr number, Wide value)
{
    mpz_set_si(number, (long)(value >> WORD_BITS));
    mpz_mul_2exp(number, number, WORD_BITS);
    mpz_add_ui(number, number, (unsigned long)value);
}

static int64_t balanced(Residue residue)
{
    return (int64_t)residue - (residue > PRIME / 2 ? (int64_t)PRIME : 0);
}

/* Takes an equation's terms, with the digits at hand, from its residual. */
static void subtract_terms(Lifting *lifting, int equation)
{
    SparseMatrix matrix = lifting->equations;
    mpz_ptr residual = whole(lifting->residuals, equation);
    Wide sum = 0;
    for (int p = matrix.starts[equation]; p < matrix.starts[equation + 1]; p++) {
        int64_t digit = lifting->digits[matrix.indices[p]];
        sum += (Wide)lifting->short_values[p] * digit;
        if (lifting->short_values[p] == 0) {
            (digit < 0 ? mpz_addmul_ui : mpz_submul_ui)(residual, whole(lifting->long_values, p),
                                                        (unsigned long)labs(digit));
        }
    }
    set_wide(whole(lifting->scratch, 0), sum);
    mpz_sub(residual, residual, whole(lifting->scratch, 0));
}

/* The next digits, given the fixed unknown's. False if the equations have no such solution, or
 * after a stop. `at_end` says whether every residual is now 0. */
static bool lift(Lifting *lifting, int64_t fixed_digit, bool *at_end)
{
    SparseMatrix matrix = lifting->equations;
    double work = ENTRY_WORK * (double)(matrix.starts[matrix.size] + modular_size(lifting->lu)) +
                  EQUATION_WORK * matrix.size;
    watch_charge(lifting->watch, work);
    if ((lifting->work += work) > MOST_WORK ||
        watch_stopped(lifting->watch, "proving a conflict")) {
        return false;
    }
    Residue own = (Residue)(fixed_digit < 0 ? fixed_digit + (int64_t)PRIME : fixed_digit);
    for (int i = 0; i < matrix.size; i++) {
        lifting->right[i] = mpz_fdiv_ui(whole(lifting->residuals, i), PRIME);
    }
    modular_solve(lifting->lu, lifting->right, own, lifting->solution);
    for (int j = 0; j < lifting->unknowns; j++) {
        lifting->digits[j] = balanced(lifting->solution[j]);
    }
    *at_end = true;
    for (int i = 0; i < matrix.size; i++) {
        mpz_ptr residual = whole(lifting->residuals, i);
        subtract_terms(lifting, i);
        if (mpz_tdiv_q_ui(residual, residual, PRIME) != 0) {
            return false;
        }
        *at_end = *at_end && mpz_sgn(residual) == 0;
    }
    return true;
}

/* Rational reconstruction (Wang, 1981) by Euclid's algorithm. Multiplies the denominator by what
 * `sum` times it still needs to be whole. False if no short fraction fits. */
static bool extend_denominator(Pool *pool, mpz_ptr denominator, mpz_srcptr sum, mpz_srcptr modulus,
                               Watch *watch)
{
    Pool *scratch = pool_new(pool);
    mpq_ptr numbers = rationals_new(scratch, 5);
    mpz_ptr rest = whole(numbers, 0), last_rest = whole(numbers, 1), quotient = whole(numbers, 2);
    mpz_ptr factor = whole(numbers, 3), last_factor = whole(numbers, 4);
    mpz_mul(rest, sum, denominator);
    mpz_mod(rest, rest, modulus);
    mpz_set(last_rest, modulus);
    mpz_set_ui(factor, 1);
    size_t bits = mpz_sizeinbase(modulus, 2) - SPARE_BITS;
    while (mpz_sgn(rest) != 0 && mpz_sizeinbase(rest, 2) + mpz_sizeinbase(factor, 2) > bits &&
           !watch_stopped(watch, "proving a conflict")) {
        mpz_tdiv_qr(quotient, last_rest, last_rest, rest);
        mpz_submul(last_factor, quotient, factor);
        mpz_swap(rest, last_rest);
        mpz_swap(factor, last_factor);
    }
    bool found = mpz_sizeinbase(rest, 2) + mpz_sizeinbase(factor, 2) <= bits;
    mpz_abs(factor, factor);
    mpz_mul(denominator, denominator, factor);
    pool_free(scratch);
    return found;
}

/* Returns the number of steps that it took, or 0 if it failed. */
static int find_denominator(Pool *pool, Lifting *lifting, mpz_ptr denominator)
{
    Random random = {0};
    int *weights = NEW(pool, int, SUMS *(long)lifting->unknowns);
    for (long k = 0; k < SUMS * (long)lifting->unknowns; k++) {
        weights[k] = (int)random_between(&random, 1, LARGEST_WEIGHT);
    }
    mpq_ptr sums = rationals_new(pool, SUMS + 1);
    mpz_ptr modulus = whole(sums, SUMS), term = whole(lifting->scratch, 0);
    mpz_set_ui(modulus, 1);
    bool at_end;
    for (int steps = 1, next_try = FIRST_TRY; lift(lifting, steps == 1, &at_end); steps++) {
        for (int s = 0; s < SUMS; s++) {
            Wide sum = 0;
            for (int j = 0; j < lifting->unknowns; j++) {
                sum += (Wide)weights[(long)s * lifting->unknowns + j] * lifting->digits[j];
            }
            set_wide(term, sum);
            mpz_addmul(whole(sums, s), term, modulus);
        }
        mpz_mul_ui(modulus, modulus, PRIME);
        bool found = steps == next_try;
        next_try = found ? (int)(TRY_GROWTH * steps) : next_try;
        mpz_set_ui(denominator, 1);
        for (int s = 0; found && s < SUMS; s++) {
            found = extend_denominator(pool, denominator, whole(sums, s), modulus, lifting->watch);
        }
        if (found) {
            mpz_ui_pow_ui(term, SMALL_PRIMES, SMALL_PRIME_POWER);
            mpz_mul(denominator, denominator, term);
            return steps;
        }
    }
    return 0;
}

/* The digit of each place is at that place modulo KEPT_DIGITS. */
typedef struct LeadingDigits {
    int end; /* the place after the last digit that is not 0 */
    int64_t digits[KEPT_DIGITS];
} LeadingDigits;

static void note_digit(LeadingDigits *number, int place, int64_t digit)
{
    if (digit != 0) {
        for (int zero = place - 1; zero >= number->end && zero > place - KEPT_DIGITS; zero--) {
            number->digits[zero % KEPT_DIGITS] = 0;
        }
        number->digits[place % KEPT_DIGITS] = digit;
        number->end = place + 1;
    }
}

/* NULL unless the solution with this value of the fixed unknown is whole. It uses the value up. */
static LeadingDigits *lift_whole_solution(Pool *pool, Lifting *lifting, mpz_ptr value,
                                          int most_steps)
{
    LeadingDigits *numbers = NEW(pool, LeadingDigits, lifting->unknowns);
    for (int i = 0; i < lifting->equations.size; i++) {
        mpz_set_ui(whole(lifting->residuals, i), 0);
    }
    bool at_end = false;
    for (int place = 0; !at_end || mpz_sgn(value) != 0; place++) {
        int64_t digit = balanced(mpz_fdiv_q_ui(value, value, PRIME));
        mpz_add_ui(value, value, digit < 0);
        if (place == most_steps || !lift(lifting, digit, &at_end)) {
            return NULL;
        }
        for (int j = 0; j < lifting->unknowns; j++) {
            note_digit(&numbers[j], place, lifting->digits[j]);
        }
    }
    return numbers;
}

static int first_kept(const LeadingDigits *number)
{
    return number->end > KEPT_DIGITS ? number->end - KEPT_DIGITS : 0;
}

/* All are divided by the same power of p, the largest that leaves them whole. */
static void store_solution(Lifting *lifting, const LeadingDigits *numbers, mpq_ptr solution)
{
    int lowest = first_kept(&numbers[lifting->fixed]);
    for (int j = 0; j < lifting->unknowns; j++) {
        int first = first_kept(&numbers[j]);
        lowest = numbers[j].end > 0 && first < lowest ? first : lowest;
    }
    mpz_ptr term = whole(lifting->scratch, 0);
    for (int j = 0; j < lifting->unknowns; j++) {
        mpq_set_ui(&solution[j], 0, 1);
        if (numbers[j].end == 0) {
            continue;
        }
        mpz_ptr value = whole(solution, j);
        for (int place = numbers[j].end - 1; place >= first_kept(&numbers[j]); place--) {
            mpz_mul_ui(value, value, PRIME);
            mpz_set_si(term, numbers[j].digits[place % KEPT_DIGITS]);
            mpz_add(value, value, term);
        }
        mpz_ui_pow_ui(term, PRIME, (unsigned long)(first_kept(&numbers[j]) - lowest));
        mpz_mul(value, value, term);
    }
}

/* The unknown in the most equations, which would fill the factors. */
static int commonest_unknown(Pool *pool, SparseMatrix equations, int unknowns)
{
    int *counts = NEW(pool, int, unknowns), best = 0;
    for (int p = 0; p < equations.starts[equations.size]; p++) {
        int j = equations.indices[p];
        best = ++counts[j] > counts[best] ? j : best;
    }
    return best;
}

bool lift_dependence(Pool *pool, SparseMatrix equations, int unknowns, mpq_ptr solution,
                     Watch *watch)
{
    if (equations.size < unknowns - 1) {
        return false;
    }
    Pool *scratch = pool_new(pool);
    Lifting lifting = {
        .watch = watch,
        .equations = equations,
        .unknowns = unknowns,
        .fixed = commonest_unknown(scratch, equations, unknowns),
        .residuals = rationals_new(scratch, equations.size),
        .scratch = rationals_new(scratch, 2),
        .right = NEW(scratch, Residue, equations.size),
        .solution = NEW(scratch, Residue, unknowns),
        .digits = NEW(scratch, int64_t, unknowns),
    };
    const Residue *residues = make_whole(scratch, &lifting);
    lifting.lu = modular_factorise(scratch, equations, residues, unknowns, lifting.fixed, watch);
    mpz_ptr denominator = whole(lifting.scratch, 1);
    int steps = lifting.lu ? find_denominator(scratch, &lifting, denominator) : 0;
    const LeadingDigits *numbers =
        steps > 0 ? lift_whole_solution(scratch, &lifting, denominator, steps + KEPT_DIGITS) : NULL;
    if (numbers) {
        store_solution(&lifting, numbers, solution);
    }
    pool_free(scratch);
    return numbers != NULL;
}
