/* Text on its way to a terminal. Inside the program all text is UTF-8, whatever the locale. */
#ifndef SUPPORT_DISPLAY_H
#define SUPPORT_DISPLAY_H

#include "support/buffer.h"
#include "support/memory.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

bool locale_is_utf8(void);

/* Decodes one character and moves past it. A stray byte gives U+FFFD. */
uint32_t next_code_point(const char **text);

/* The text made safe to show, to free(). Line ends stay, tabs become spaces, and other control
 * characters are spelt out (\x1b). Outside a UTF-8 locale it is ASCII: ε becomes "eps", and so on.
 */
char *displayable(const char *text);
/* Prints displayable text. */
__attribute__((format(printf, 2, 3))) void display(FILE *stream, const char *format, ...);

/* Appends the text as it must stand in HTML or SVG, in UTF-8 whatever the locale. Control
 * characters are spelt out, and the text is cut with an ellipsis after so many characters. */
void buffer_add_as_markup(Buffer *markup, const char *text, int most_characters);

/* The columns that one line of displayable text takes. */
int display_width(const char *line);
/* The text made displayable and broken at spaces into lines of at most `width` columns. A line's
 * indent carries over to its continuations. */
Strings display_wrap(const char *text, int width);

#endif
