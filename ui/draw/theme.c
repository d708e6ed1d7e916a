#include "draw/theme.h"

/* Each has a contrast of at least 3.5 against both black and white. */
enum { BLUE = 33, GREEN = 28, RED = 160, ORANGE = 166, PURPLE = 134, TEAL = 30, OLIVE = 100 };
enum { GREY = 244 };
enum { BASIC_RED = 1, BASIC_GREEN, BASIC_YELLOW, BASIC_BLUE, BASIC_MAGENTA, BASIC_CYAN };

static const Style STYLES[INK_COUNT] = {
    [INK_PLAIN] = {DEFAULT_COLOUR, .basic = DEFAULT_COLOUR},
    [INK_FAINT] = {GREY, .basic = DEFAULT_COLOUR, .dim = true},
    [INK_STRONG] = {DEFAULT_COLOUR, .basic = DEFAULT_COLOUR, .bold = true},
    [INK_HEADING] = {BLUE, .basic = BASIC_CYAN, .bold = true},
    [INK_KEY] = {BLUE, .basic = BASIC_CYAN, .bold = true},
    [INK_KEYWORD] = {PURPLE, .basic = BASIC_MAGENTA},
    [INK_GOOD] = {GREEN, .basic = BASIC_GREEN},
    [INK_BAD] = {RED, .basic = BASIC_RED},
    [INK_WARNING] = {ORANGE, .basic = BASIC_YELLOW},
    [INK_SELECTED] = {BLUE, .basic = BASIC_CYAN, .reverse = true},
    [INK_BADGE_GOOD] = {GREEN, .basic = BASIC_GREEN, .bold = true, .reverse = true},
    [INK_BADGE_BAD] = {RED, .basic = BASIC_RED, .bold = true, .reverse = true},
    [INK_BADGE_WARNING] = {ORANGE, .basic = BASIC_YELLOW, .bold = true, .reverse = true},

    [INK_HARD] = {DEFAULT_COLOUR, .basic = DEFAULT_COLOUR},
    [INK_CONSTRAINT] = {BLUE, .basic = BASIC_BLUE},
    [INK_FEASIBLE] = {GREEN, .basic = BASIC_GREEN},
    [INK_OBJECTIVE] = {GREY, .basic = DEFAULT_COLOUR, .dim = true},
    [INK_CUT] = {PURPLE, .basic = BASIC_MAGENTA},
    [INK_CENTRE] = {ORANGE, .basic = BASIC_RED, .bold = true},
    [INK_PENALTY] = {PURPLE, .basic = BASIC_MAGENTA},
    [INK_MARGIN] = {TEAL, .basic = BASIC_CYAN},
    [INK_PINNED] = {OLIVE, .basic = BASIC_YELLOW},
};

Style ink_style(Ink ink)
{
    return STYLES[ink];
}

uint32_t ink_rgb(Ink ink)
{
    enum { FIRST_OF_CUBE = 16, FIRST_GREY = 232 };
    static const uint32_t CUBE[6] = {0x00, 0x5f, 0x87, 0xaf, 0xd7, 0xff};
    int colour = STYLES[ink].colour;
    if (colour == DEFAULT_COLOUR) {
        return 0;
    }
    if (colour >= FIRST_GREY) {
        return (uint32_t)(8 + 10 * (colour - FIRST_GREY)) * 0x010101;
    }
    colour -= FIRST_OF_CUBE;
    return CUBE[colour / 36] << 16 | CUBE[colour / 6 % 6] << 8 | CUBE[colour % 6];
}
