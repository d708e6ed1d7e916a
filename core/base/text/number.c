/* Short decimals take one exact multiplication or division (the fast path of W. D. Clinger, "How to
 * Read Floating Point Numbers Accurately"); long ones go through strtod() and snprintf(). */
#include "base/text/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Every power of ten that a double holds exactly. */
static const double POWERS[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

enum {
    EXACT_POWER = 22,
    EXACT_DIGITS = 15,
    DECISIVE_DIGITS = 770, /* later digits can only break a tie */
    HUGE_EXPONENT = 100000000,
};

/* digits · 10^exponent, with no leading zeros. */
typedef struct Decimal {
    char digits[DECISIVE_DIGITS + NUMBER_TEXT_SIZE];
    int count;
    long exponent;
} Decimal;

static bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

static void add_digit(Decimal *decimal, char digit)
{
    if (decimal->count < DECISIVE_DIGITS) {
        decimal->digits[decimal->count] = digit;
        decimal->count += decimal->count > 0 || digit != '0';
        return;
    }
    decimal->exponent++;
    if (digit != '0') {
        decimal->digits[DECISIVE_DIGITS - 1] = '1';
    }
}

static int64_t whole_of(const Decimal *decimal)
{
    int64_t whole = 0;
    for (int i = 0; i < decimal->count; i++) {
        whole = 10 * whole + (decimal->digits[i] - '0');
    }
    return whole;
}

static double decimal_value(Decimal *decimal)
{
    if (decimal->count <= EXACT_DIGITS && labs(decimal->exponent) <= EXACT_POWER) {
        /* Both operands are exact, so the one operation rounds correctly. */
        int64_t whole = whole_of(decimal);
        return decimal->exponent < 0 ? (double)whole / POWERS[-decimal->exponent]
                                     : (double)whole * POWERS[decimal->exponent];
    }
    /* With no decimal point in the text, the locale has no say. */
    snprintf(decimal->digits + decimal->count, NUMBER_TEXT_SIZE, "e%ld", decimal->exponent);
    return strtod(decimal->digits, NULL);
}

static size_t scan_exponent(const char *text, size_t at, size_t length, long *exponent)
{
    if (at + 1 >= length || (text[at] != 'e' && text[at] != 'E')) {
        return at;
    }
    bool negative = text[at + 1] == '-';
    size_t end = at + 1 + (negative || text[at + 1] == '+');
    if (end >= length || !is_digit(text[end])) {
        return at;
    }
    long value = 0;
    for (; end < length && is_digit(text[end]); end++) {
        value = value < HUGE_EXPONENT ? 10 * value + (text[end] - '0') : value;
    }
    *exponent += negative ? -value : value;
    return end;
}

size_t number_scan(const char *text, size_t length, double *number)
{
    Decimal decimal;
    decimal.count = 0;
    decimal.exponent = 0;
    bool negative = length > 0 && text[0] == '-';
    size_t at = negative || (length > 0 && text[0] == '+');
    bool any_digit = false;
    for (; at < length && is_digit(text[at]); at++) {
        add_digit(&decimal, text[at]);
        any_digit = true;
    }
    if (at < length && text[at] == '.') {
        for (at++; at < length && is_digit(text[at]); at++) {
            add_digit(&decimal, text[at]);
            decimal.exponent--;
            any_digit = true;
        }
    }
    if (!any_digit) {
        return 0;
    }
    at = scan_exponent(text, at, length, &decimal.exponent);
    *number = negative ? -decimal_value(&decimal) : decimal_value(&decimal);
    return at;
}

bool decimal_fraction(double number, Fraction *fraction)
{
    for (int places = 0; places <= EXACT_POWER; places++) {
        double scaled = number * POWERS[places];
        if (!(fabs(scaled) < POWERS[EXACT_DIGITS])) {
            break;
        }
        double digits = (double)(int64_t)(scaled + copysign(0.5, number));
        if (digits / POWERS[places] == number) {
            *fraction = (Fraction){digits, POWERS[places]};
            return true;
        }
    }
    return false;
}

/* Prints ever more digits until they read back; 17 always do. */
static ShortestDecimal many_digits(double magnitude)
{
    Decimal decimal;
    for (int count = isnormal(magnitude) ? EXACT_DIGITS : 1;; count++) {
        char printed[2 * NUMBER_TEXT_SIZE];
        snprintf(printed, sizeof printed, "%.*e", count - 1, magnitude);
        const char *exponent = strchr(printed, 'e');
        decimal.digits[0] = printed[0];
        memcpy(decimal.digits + 1, exponent - (count - 1), (size_t)count - 1);
        decimal.count = count;
        decimal.exponent = strtol(exponent + 1, NULL, 10) - (count - 1);
        if (count == DBL_DECIMAL_DIG || decimal_value(&decimal) == magnitude) {
            return (ShortestDecimal){whole_of(&decimal), (int)decimal.exponent};
        }
    }
}

ShortestDecimal shortest_decimal(double number)
{
    ShortestDecimal decimal = {0};
    Fraction fraction;
    if (decimal_fraction(fabs(number), &fraction)) {
        decimal.digits = (int64_t)fraction.digits;
        while (POWERS[-decimal.exponent] < fraction.scale) {
            decimal.exponent--;
        }
    } else {
        decimal = many_digits(fabs(number));
    }
    for (; decimal.digits != 0 && decimal.digits % 10 == 0; decimal.digits /= 10) {
        decimal.exponent++;
    }
    decimal.digits *= number < 0 ? -1 : 1;
    return decimal;
}

static char *append(char *end, const char *bytes, int count)
{
    memcpy(end, bytes, (size_t)count);
    return end + count;
}

/* Without printf(), which would take most of the time of a large answer. */
static void lay_out(ShortestDecimal decimal, char *text, size_t size)
{
    static const char ZEROS[] = "000000000000000";
    char buffer[NUMBER_TEXT_SIZE], *digits = buffer + sizeof buffer, *end = text;
    int count = 0;
    do {
        *--digits = (char)('0' + decimal.digits % 10);
        count++;
    } while ((decimal.digits /= 10) > 0);
    int whole = count + decimal.exponent; /* digits before the point */
    if (whole > EXACT_DIGITS || whole < -3) {
        snprintf(text, size, "%c%s%.*se%d", digits[0], count > 1 ? "." : "", count - 1, digits + 1,
                 whole - 1);
        return;
    }
    if (whole <= 0) {
        end = append(append(append(end, "0.", 2), ZEROS, -whole), digits, count);
    } else if (whole >= count) {
        end = append(append(end, digits, count), ZEROS, whole - count);
    } else {
        end = append(append(append(end, digits, whole), ".", 1), digits + whole, count - whole);
    }
    *end = '\0';
}

char *number_text(double number, char text[NUMBER_TEXT_SIZE])
{
    size_t sign = number < 0;
    text[0] = '-';
    if (!isfinite(number)) {
        snprintf(text + sign, NUMBER_TEXT_SIZE - sign, "%s", isnan(number) ? "NaN" : "Infinity");
        return text;
    }
    lay_out(shortest_decimal(fabs(number)), text + sign, NUMBER_TEXT_SIZE - sign);
    return text;
}

RoundNumber shortest_between(double first, double second)
{
    double low = fmin(first, second);
    double high = fmax(first, second);
    if (low <= 0 && high >= 0) {
        return (RoundNumber){0, 0};
    }
    for (int digits = 1; digits < DBL_DECIMAL_DIG; digits++) {
        char text[32];
        snprintf(text, sizeof text, "%.*e", digits - 1, low / 2 + high / 2);
        double value = strtod(text, NULL);
        if (value >= low && value <= high) {
            return (RoundNumber){value, digits};
        }
    }
    return (RoundNumber){second, DBL_DECIMAL_DIG};
}
