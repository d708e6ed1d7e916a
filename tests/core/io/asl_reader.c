/* asl-reader STUB: prints what AMPL's own library makes of STUB.nl and STUB.sol.
 *   It also writes STUB.echo, a .sol file with the suffixes that it read from STUB.nl.
 * asl-reader STUB COPY: has it write COPY.nl, in binary.
 * It is a program of its own because that library exits on an error. */
#include <ampl-netlib-solvers/asl.h>
#include <ampl-netlib-solvers/getstub.h>
#include <unistd.h>

/* The library writes those of one kind in the reverse of this order. */
static SufDecl suffixes[] = {
    {(char *)"iis", NULL, ASL_Sufkind_var, 0},
    {(char *)"iis", NULL, ASL_Sufkind_con, 0},
    {(char *)"upper_bound_duals", NULL, ASL_Sufkind_var | ASL_Sufkind_real, 0},
    {(char *)"lower_bound_duals", NULL, ASL_Sufkind_var | ASL_Sufkind_real, 0},
    {(char *)"rc", NULL, ASL_Sufkind_var | ASL_Sufkind_real, 0},
};
enum { SUFFIX_COUNT = sizeof suffixes / sizeof *suffixes };

static void print_suffix(ASL *asl, const SufDecl *declared)
{
    int of_rows = (declared->kind & ASL_Sufkind_mask) == ASL_Sufkind_con;
    SufDesc *suffix = suf_get(declared->name, declared->kind & ASL_Sufkind_mask);
    if (!suffix || (!suffix->u.r && !suffix->u.i)) {
        return;
    }
    suffix->kind |= ASL_Sufkind_output;
    suffix->table = strcmp(declared->name, "iis") == 0 ? getenv("IIS_TABLE") : NULL;
    printf("%s %s", of_rows ? "constraint" : "variable", declared->name);
    for (int i = 0; i < (of_rows ? n_con : n_var); i++) {
        printf(" %.6g", suffix->u.r ? suffix->u.r[i] : suffix->u.i[i]);
    }
    printf("\n");
}

int main(int argc, char **argv)
{
    if (argc != 2 && argc != 3) {
        return 2;
    }
    ASL *asl = ASL_alloc(ASL_read_fg);
    if (argc == 3) {
        fg_wread(jac0dim(argv[1], (fint)strlen(argv[1])), ASL_keep_all_suffixes);
        _exit(fg_write(argv[2], NULL, ASL_write_binary));
    }
    suf_declare(suffixes, SUFFIX_COUNT);
    fg_read(jac0dim(argv[1], (fint)strlen(argv[1])), 0);
    real *values = NULL;
    real *duals = NULL;
    const char *message = read_soln(&values, &duals);
    if (message) {
        printf("%s\ncode %d\n", message, solve_result_num);
    }
    for (int j = 0; values && j < n_var; j++) {
        printf("value %.6g\n", values[j]);
    }
    for (int i = 0; duals && i < n_con; i++) {
        printf("dual %.6g\n", duals[i]);
    }
    for (int k = 0; k < SUFFIX_COUNT; k++) {
        print_suffix(asl, &suffixes[k]);
    }
    char echo[FILENAME_MAX];
    snprintf(echo, sizeof echo, "%s.echo", argv[1]);
    amplflag = 1;
    write_solf_ASL(asl, "echo", values, duals, &(Option_Info){.wantsol = 1}, echo);
    fflush(stdout);
    _exit(!message); /* the library does not free all that it allocates */
}
