// Results do not depend on the caller's floating-point mode, which the library's threads would inherit.

#include <fenv.h>
#include <stdlib.h>

#include "check.h"

enum { SIDE = 2001 };

static double *matrix(int threads) {
    double *d = malloc(sizeof *d * SIDE * SIDE);
    wigner_options options = {0};
    options.threads = threads;
    OK(wigner_small_d_matrix(SIDE - 1, 1.0, d, SIDE * SIDE, &options));
    return d;
}

int main(void) {
    double *found[3], *expected = matrix(1);
    CHECK(fesetround(FE_UPWARD) == 0);
    found[0] = matrix(1);
    found[1] = matrix(2);
    CHECK(fegetround() == FE_UPWARD && nextafter(1, 2) == 1 + strtod("1e-30", NULL));
    CHECK(fesetround(FE_TONEAREST) == 0);
    found[2] = matrix(2);
    for (int i = 0; i < 3; i++) {
        CHECK(memcmp(found[i], expected, sizeof *expected * SIDE * SIDE) == 0);
        free(found[i]);
    }
    free(expected);
    return summary("floating-point mode");
}
