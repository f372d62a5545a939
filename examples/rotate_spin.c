// Tips a spin 3/2 that points up, and prints the chance of each m.
//     cc rotate_spin.c $(pkg-config --cflags --libs wigner)

#include <complex.h>
#include <stdio.h>
#include <wigner.h>

int main(void) {
    wigner_complex d[4][4];
    if (wigner_big_d_matrix(3, 0.3, 1.1, 0.7, &d[0][0], 16, NULL) != WIGNER_OK) {
        fprintf(stderr, "%s\n", wigner_last_error());
        return 1;
    }
    for (int row = 0; row < 4; row++) {
        printf("m = %+d/2: %.12f\n", 2 * row - 3, creal(d[row][3] * conj(d[row][3])));
    }
    return 0;
}
