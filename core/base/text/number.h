/* Numbers as text, whatever the caller's locale. */
#ifndef BASE_TEXT_NUMBER_H
#define BASE_TEXT_NUMBER_H

#include <stddef.h>

enum { NUMBER_TEXT_SIZE = 32 };

/* Reads [sign] digits [. digits] [e [sign] digits], correctly rounded. Returns the bytes taken, or
 * 0 if no number starts here. It takes no "nan", "inf" or hexadecimal; an overflow is infinite. */
size_t number_scan(const char *text, size_t length, double *number);

/* The shortest decimal that reads back as the same double; "Infinity" for one. Returns `text`. */
char *number_text(double number, char text[NUMBER_TEXT_SIZE]);

#endif
