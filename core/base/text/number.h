/* Numbers as text, whatever the caller's locale. */
#ifndef BASE_TEXT_NUMBER_H
#define BASE_TEXT_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { NUMBER_TEXT_SIZE = 32 };

/* Reads [sign] digits [. digits] [e [sign] digits], correctly rounded. Returns the bytes taken, or
 * 0 if no number starts here. It takes no "nan", "inf" or hexadecimal; an overflow is infinite. */
size_t number_scan(const char *text, size_t length, double *number);

/* digits · 10^exponent */
typedef struct ShortestDecimal {
    int64_t digits;
    int exponent;
} ShortestDecimal;

/* The decimal with the fewest digits that reads back as the number, which must be finite. */
ShortestDecimal shortest_decimal(double number);

typedef struct RoundNumber {
    double value;
    int digits;
} RoundNumber;

/* The number with the fewest significant digits from one finite number to another. */
RoundNumber shortest_between(double first, double second);

/* digits / scale, where the scale is a power of ten. */
typedef struct Fraction {
    double digits, scale;
} Fraction;

/* The same decimal, if it has at most 15 digits and 22 places, so that both parts are exact. */
bool decimal_fraction(double number, Fraction *fraction);

/* The shortest decimal as text, or "Infinity" or "NaN". Returns `text`. */
char *number_text(double number, char text[NUMBER_TEXT_SIZE]);

#endif
