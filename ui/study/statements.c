#include "study/statements.h"

#include "support/memory.h"

#include <stdlib.h>

void add_statement(Buffer *statements, const char *keyword, const char *name, const char *rest)
{
    char *quoted = must(slt_quote_name(name));
    buffer_format(statements, "%s %s%s%s;\n", keyword, quoted, *rest ? " " : "", rest);
    free(quoted);
}
