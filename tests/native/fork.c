// A forked child can use threads after its parent did.

#define _POSIX_C_SOURCE 200809L
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

enum { SIDE = 2001 };

static int corner_is_right(double *d) {
    wigner_options options = {0};
    options.threads = 2;
    return wigner_small_d_matrix(SIDE - 1, 0.01, d, SIDE * SIDE, &options) == WIGNER_OK
        && fabs(d[0] - pow(cos(0.005), SIDE - 1)) < 1e-12;
}

int main(void) {
    double *d = malloc(sizeof *d * SIDE * SIDE);
    int status = -1;
    CHECK(corner_is_right(d));
    if (fork() == 0) {
        alarm(60);
        _exit(!corner_is_right(d));
    }
    CHECK(wait(&status) > 0 && status == 0);
    free(d);
    return summary("fork");
}
