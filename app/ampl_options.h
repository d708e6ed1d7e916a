/* The KEYWORD=VALUE options of -AMPL, from $slater_options and then the command line. */
#ifndef APP_AMPL_OPTIONS_H
#define APP_AMPL_OPTIONS_H

#include "options.h"

typedef enum AmplSwitch {
    SWITCH_DIAGNOSE,
    SWITCH_OUTLEV,
    SWITCH_IISFIND,
    SWITCH_RELAX,
    SWITCH_ALL,
    SWITCH_FULL,
    SWITCH_WANTSOL, /* has no effect, as the .sol file is always written */
    SWITCH_COUNT,
} AmplSwitch;

typedef struct AmplRequest {
    const char *stub;
    bool on[SWITCH_COUNT];
    Strings arguments; /* the other options, as main() would get them; ends with NULL */
} AmplRequest;

/* Free its arguments with strings_free(). */
AmplRequest ampl_request(int argc, char **argv);

#endif
