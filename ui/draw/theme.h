/* How each role looks. One palette of middle tones serves light and dark terminals, and SVG. */
#ifndef DRAW_THEME_H
#define DRAW_THEME_H

#include <stdbool.h>
#include <stdint.h>

typedef enum Ink {
    INK_PLAIN,
    INK_FAINT,
    INK_STRONG,
    INK_HEADING,
    INK_KEY,
    INK_KEYWORD,
    INK_GOOD,
    INK_BAD,
    INK_WARNING,
    INK_SELECTED,
    INK_BADGE_GOOD,
    INK_BADGE_BAD,
    INK_BADGE_WARNING,

    INK_HARD,
    INK_CONSTRAINT,
    INK_FEASIBLE,
    INK_OBJECTIVE,
    INK_CUT,
    INK_CENTRE,
    INK_PENALTY,
    INK_MARGIN,
    INK_PINNED,
    INK_COUNT,
} Ink;

enum { DEFAULT_COLOUR = -1 };

typedef struct Style {
    short colour; /* of xterm's 256 */
    short basic;  /* of the eight that every colour terminal has */
    bool bold, reverse;
    bool dim; /* where `colour` is not available */
} Style;

Style ink_style(Ink ink);
/* As 0xRRGGBB; the default colour is black. */
uint32_t ink_rgb(Ink ink);

#endif
