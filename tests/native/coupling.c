// Coupling coefficients, against their closed forms.

#include "check.h"

int main(void) {
    double value;
    OK(wigner_three_j(2, 2, 4, 2, -2, 0, &value));
    CLOSE(value, sqrt(1 / 30.0));
    OK(wigner_clebsch_gordan(2, 0, 1, 1, 1, 1, &value));
    CLOSE(value, -sqrt(1 / 3.0));
    OK(wigner_six_j(1, 1, 2, 1, 1, 0, &value));
    CLOSE(value, 0.5);
    OK(wigner_nine_j(2, 2, 2, 2, 2, 2, 2, 2, 0, &value));
    CLOSE(value, 1 / 18.0);
    OK(wigner_gaunt(2, 2, 0, 2, -2, 0, &value));
    CLOSE(value, -0.5 / sqrt(acos(-1)));
    REFUSED(wigner_three_j(2, 2, 2, 1, -1, 0, &value), VALUE, "j - m");
    REFUSED(wigner_six_j(2, 2, 2, 2, 2, 2, NULL), POINTER, "value");
    return summary("coupling in c");
}
