/* asl-reader STUB: prints what AMPL's own library makes of STUB.nl and STUB.sol. It is a program of
 * its own because that library exits on an error. */
#include <ampl-netlib-solvers/asl.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    if (argc != 2) {
        return 2;
    }
    ASL *asl = ASL_alloc(ASL_read_fg);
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
    fflush(stdout);
    _exit(!message); /* the library does not free all that it allocates */
}
