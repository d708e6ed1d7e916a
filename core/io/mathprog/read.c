/* A .mod file is MathProg if GLPK's translator takes it, and else AMPL for our own reader. */
#include "base/guard.h"
#include "io/mathprog/screen.h"
#include "io/mathprog/translate.h"
#include "io/readers.h"

Model *read_mod(Pool *pool, const Input *input)
{
    /* The translator has no way to override a parameter. */
    if (input->parameters || !mod_suits_translator(pool, input->sources, input->source_count)) {
        return read_slt(pool, input);
    }
    mod_refuse_side_effects(&input->sources[0]);
    Translation translation =
        mathprog_translate(pool, input->sources, input->source_count, input->watch);
    if (translation.model) {
        return translation.model;
    }
    slt_error error;
    Model *model = read_tentatively(pool, input, read_slt, &error);
    if (!model) {
        bool translator_got_further =
            translation.parsed ||
            (!translation.nonlinear && error_lies_further(input, &translation.error, &error));
        fail_with(translator_got_further ? &translation.error : &error);
    }
    return model;
}
