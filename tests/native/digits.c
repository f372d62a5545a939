// Pairs of doubles, against cos(1) = d^1_00(1) and sin(1).

#include "check.h"

static double apart(wigner_dd x, double hi, double lo) { return fabs((x.hi - hi) + (x.lo - lo)); }

int main(void) {
    const double cosine[] = {0.5403023058681398, -4.760954612604417e-17};
    const double sine[] = {0.8414709848078965, 1.776845092935536e-18};
    const wigner_dd zero = {0, 0}, one = {1, 0}, two = {2, 0};
    wigner_dd d[4];
    wigner_complex_dd big[9];

    OK(wigner_small_d_dd(2, 0, 0, one, d, NULL));
    CHECK(apart(d[0], cosine[0], cosine[1]) < 1e-30);
    OK(wigner_small_d_matrix_dd(1, two, d, 4, NULL));
    CHECK(apart(d[1], sine[0], sine[1]) < 1e-30 && apart(d[2], -sine[0], -sine[1]) < 1e-30);
    OK(wigner_big_d_dd(2, 2, 2, one, zero, zero, big, NULL));
    CHECK(apart(big[0].im, -sine[0], -sine[1]) < 1e-30);
    OK(wigner_big_d_matrix_dd(2, zero, zero, one, big, 9, NULL));
    CHECK(apart(big[0].re, cosine[0], cosine[1]) < 1e-30 && apart(big[0].im, sine[0], sine[1]) < 1e-30);
    REFUSED(wigner_small_d_matrix_dd(2, one, d, 4, NULL), LENGTH, "must have 9");
    return summary("thirty digits in c");
}
