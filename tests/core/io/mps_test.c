#include "reading.h"

#define HEAD "NAME t\nROWS\n N obj\n L c\nCOLUMNS\n x obj 1 c 2\n"
#define BODY "min obj: 1 x; c: 2 x in -inf.."
#define PAIR "ROWS\n N obj\n L c\nCOLUMNS\n x obj 0\n y obj 0\n"

static void reads_the_sense_and_the_objective(Pool *pool)
{
#define REST "ROWS\n N a\n N b\nCOLUMNS\n x a 1 b 2\nRHS\n r a -5\nENDATA\n"
    static const Reading READINGS[] = {
        {"NAME\nOBJSENSE MAX\n" REST, "max a: 1 x +5; b: 2 x in -inf..inf", NULL},
        {"OBJSENSE\n    Maximize\n" REST, "max a: 1 x +5; b: 2 x in -inf..inf", NULL},
        {"OBJSENSE\nMAX\n" REST, "max a: 1 x +5; b: 2 x in -inf..inf", NULL},
        {"*SENSE:Maximize\nNAME t\n" REST, "max a: 1 x +5; b: 2 x in -inf..inf", NULL},
        {"*SENSE:Maximize\nOBJSENSE\n MIN\n" REST, "min a: 1 x +5; b: 2 x in -inf..inf", NULL},
        {"NAME t\nOBJNAME\n b\n" REST, "min b: 2 x; a: 1 x in -inf..inf", NULL},
        {"OBJNAME b\n" REST, "min b: 2 x; a: 1 x in -inf..inf", NULL},
        {"ROWS\n G c\nCOLUMNS\n x c 1\nENDATA", "none; c: 1 x in 0..inf", NULL},
    };
    check_readings(pool, "t.mps", READINGS, LENGTH(READINGS));
}

static void reads_sides_ranges_and_bounds(Pool *pool)
{
    static const Reading READINGS[] = {
        {"ROWS\n N o\n G g\n L l\n E up\n E down\nCOLUMNS\nRHS\n g 1 l 6\n up 3 down 8\n"
         "RANGES\n r g -4 l 4\n r up 4 down -4\nENDATA",
         "min o:; g: in 1..5; l: in 2..6; up: in 3..7; down: in 4..8", NULL},
        {HEAD "RHS\n r c 1e30\nBOUNDS\n UP b x 1e20\n LO b x -Inf\nENDATA",
         BODY "inf; x in -inf..inf", NULL},
        {HEAD "RHS\n r c 1.5D+2\nBOUNDS\n MI x\n UP x 4\nENDATA", BODY "150; x in -inf..4", NULL},
        {HEAD "BOUNDS\n FR b x 0\nENDATA", BODY "0; x in -inf..inf", NULL},
        {HEAD "BOUNDS\n FX b x -3\nENDATA", BODY "0; x in -3..-3", NULL},
        {HEAD "BOUNDS\n UP b x -2\nENDATA", BODY "0; x in -inf..-2", "negative upper bound"},
        {HEAD "BOUNDS\n UP b x -2\n LO b x 0\nENDATA", BODY "0; x in 0..-2", NULL},
        {HEAD "BOUNDS\n BV x 1\nENDATA", BODY "0; x in 0..1 integer", NULL},
        {HEAD "BOUNDS\n LI b x 2\n UI b x 9\nENDATA", BODY "0; x in 2..9 integer", NULL},
        {HEAD "BOUNDS\n UP b y 1\nENDATA", BODY "0; y in 0..1", "t.mps:8: 'y' is not in COLUMNS"},
        {HEAD "RHS\n one c 1\n two c 2\nENDATA", BODY "1", "t.mps:9: 'two' is a further RHS set"},
        {HEAD "BOUNDS\n UP one x 1\n UP two x 2\nENDATA", BODY "0; x in 0..1",
         "further BOUNDS set"},
        {HEAD "RHS\n r c 1\n r c 2\nENDATA", BODY "3", "summed"},
        {HEAD " y c 1\n x c 3\nENDATA", "min obj: 1 x; c: 5 x 1 y in -inf..0", "summed"},
    };
    check_readings(pool, "t.mps", READINGS, LENGTH(READINGS));
}

static void reads_free_and_fixed_layouts(Pool *pool)
{
    static const Reading READINGS[] = {
        {"NAME          WITH SPACES\nROWS\n N  COST\n G  ROW 1\n L  $ROW\nCOLUMNS\n"
         "    MARK 1    'MARKER'                 'INTORG'\n"
         "    COL 1     COST               1.5   ROW 1               -1\n"
         "              $ROW                 2   $ a comment\n"
         "    MARK 2    'MARKER'                 'INTEND'\n"
         "RHS\n              ROW 1                4                                    00000017\n"
         "BOUNDS\n UP           COL 1                9\nENDATA\n",
         "min COST: 1.5 COL 1; ROW 1: -1 COL 1 in 4..inf; $ROW: 2 COL 1 in -inf..0; COL 1 in 0..9 "
         "integer",
         NULL},
        {"* a comment\n\nname t\nrows\nn obj\nl RHS\n\ncolumns\nNAME\tobj\t1\tRHS\t2\n   \n"
         "rhs\nRHS RHS 5\nbounds\nup BOUNDS NAME 3\nendata",
         "min obj: 1 NAME; RHS: 2 NAME in -inf..5; NAME in 0..3", NULL},
        {"  NAME t\n  ROWS\n   N obj\n  COLUMNS\n   * note\n   x obj 1 $ why\n  ENDATA\n",
         "min obj: 1 x", NULL},
        {HEAD "RHS\n\u00a0*rhs*\u00a0c −4\nENDATA", BODY "-4", NULL},
        {HEAD "ENDATA\nRHS\n r c 1\n", BODY "0", "after ENDATA was ignored"},
    };
    check_readings(pool, "t.mps", READINGS, LENGTH(READINGS));
}

static void reads_quadratic_sections(Pool *pool)
{
#define BOWL "min obj: 1 x*x 3 x*y 2 y*y; c: in -inf..0"
    static const Reading READINGS[] = {
        {PAIR "QUADOBJ\n x x 2\n y x 3\n y y 4\nENDATA", BOWL, NULL},
        {PAIR "QMATRIX\n x x 2 y 3\n y x 3\n y y 4\nENDATA", BOWL, NULL},
        {PAIR "QSECTION obj\n x x 2\n x y 3\n y y 4\nENDATA", BOWL, NULL},
        {PAIR "ENDATA\nNAME t\nQSECTION\n x x 2\n x y 3\n y y 4\nENDATA", BOWL, NULL},
        {PAIR "QCMATRIX c\n x x 2\n x y 3\n y x 3\nENDATA", "min obj:; c: 2 x*x 6 x*y in -inf..0",
         NULL},
        {PAIR "QSECTION c\n x x 2\n y x 3\nENDATA", "min obj:; c: 1 x*x 3 x*y in -inf..0", NULL},
        {PAIR "QUADOBJ\n x y 3\n y x 3\nENDATA", "min obj: 6 x*y; c: in -inf..0", "one triangle"},
        {PAIR "QMATRIX\n x y 3\nENDATA", "min obj: 1.5 x*y; c: in -inf..0", "both triangles"},
    };
    check_readings(pool, "t.mps", READINGS, LENGTH(READINGS));
}

static void keeps_discrete_parts(Pool *pool)
{
#define MARKED                                                                                     \
    "ROWS\n N obj\nCOLUMNS\n M 'MARKER' 'INTORG'\n x obj 1\n M 'MARKER' 'INTEND'\n y obj 1\n"
    static const Reading READINGS[] = {
        {MARKED "ENDATA", "min obj: 1 x 1 y; x in 0..1 integer", "between 0 and 1"},
        {MARKED "BOUNDS\n LO b x 0\nENDATA", "min obj: 1 x 1 y; x in 0..inf integer", NULL},
        {HEAD "BOUNDS\n LO b x 2\n SC b x 5\nENDATA", BODY "0; x in 0..5 semi 2", NULL},
        {HEAD "SOS\n S1 SOS s 1\n    s x 1\nENDATA", BODY "0; s: 1 x sos1", NULL},
        {HEAD " y c 0\nSOS\n S2 s1\n    s1 y:1\n    s1 x 3\nENDATA", BODY "0; s1: 3 x 1 y sos2",
         NULL},
        {HEAD "INDICATORS\n IF c x 1\nENDATA", BODY "0 if x=1; x in 0..1 integer", NULL},
        {HEAD "SOS\nINDICATORS\nGENCONS\nENDATA", BODY "0", NULL},
    };
    check_readings(pool, "t.mps", READINGS, LENGTH(READINGS));
}

static void refuses_with_the_place_and_the_cause(Pool *pool)
{
    static const Refusal REFUSALS[] = {
        {HEAD " y c nan\nENDATA", "t.mps:7:6: 'nan' is not a number"},
        {HEAD " y c 1,5\nENDATA", "decimal point"},
        {HEAD " y c inf\nENDATA", "must be finite"},
        {HEAD " y ob 1\nENDATA", "t.mps:7:4: the row 'ob' is not in the ROWS section"},
        {HEAD " y c\nENDATA", "t.mps:7:2: a line of COLUMNS should be"},
        {HEAD "RHS\n r c\nENDATA", "a line of RHS should be"},
        {HEAD "RHS\n r c 1 000\nENDATA", "t.mps:8:"},
        {HEAD "BOUNDS\n UP b x\nENDATA", "a line of BOUNDS should be"},
        {HEAD "BOUNDS\n XX b x 1\nENDATA", "unknown type of bound 'XX'"},
        {HEAD "BOUNDS\n LO b x 1e30\nENDATA", "at least +infinity"},
        {HEAD "RHS\n r c inf\nRANGES\n r c inf\nENDATA", "infinity minus infinity"},
        {HEAD "ODDITIES\n x c 1\nENDATA", "t.mps:7:1: unknown section 'ODDITIES'"},
        {HEAD "RHS\nODDITIES\nENDATA", "unknown section 'ODDITIES'"},
        {HEAD "BOUNDS\nODD ONES\nENDATA", "unknown section 'ODD'"},
        {HEAD "CSECTION k 0 PEXP\n x\nENDATA", "the cone type 'PEXP' is not supported"},
        {HEAD "CSECTION k 0 QUAD\n x\n nobody\nENDATA", "'nobody' is not in COLUMNS"},
        {HEAD "CSECTION k 0 RQUAD\n x\nENDATA", "'k' has too few columns"},
        {HEAD "SCENARIOS\n x\nENDATA", "SCENARIOS is not supported"},
        {"ROWS\n N a\n L a\nENDATA", "declared twice"},
        {"OBJSENSE\n UP\nENDATA", "MAX or MIN"},
        {"OBJNAME z\nROWS\n N a\nENDATA", "no row of type N"},
        {"ROWS\n N  COST\n G  ROW 1\nCOLUMNS\n    COL 1     ROW 2                1\nENDATA\n",
         "t.mps:5:15: the row 'ROW 2'"},
    };
    check_refusals(pool, "t.mps", REFUSALS, LENGTH(REFUSALS));
}

static void a_file_cut_short_is_refused(Pool *pool)
{
    assert_contains(refusal(pool, "t.mps", HEAD), "t.mps:6:13: the file is cut short: ENDATA");
    check_every_cut_is_refused(pool, "t.mps", HEAD "RHS\n r c 10\nBOUNDS\n UP b x 45\nENDATA\n", 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(reads_the_sense_and_the_objective),
        TEST(reads_sides_ranges_and_bounds),
        TEST(reads_free_and_fixed_layouts),
        TEST(reads_quadratic_sections),
        TEST(keeps_discrete_parts),
        TEST(refuses_with_the_place_and_the_cause),
        TEST(a_file_cut_short_is_refused),
    };
    return RUN_TESTS(tests);
}
