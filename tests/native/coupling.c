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

    wigner_options forgiving = {.zero_outside = 1};
    REFUSED(wigner_three_j_with(0, 2, -2, 0, 0, 0, &value, NULL), VALUE, "three_j(0, 1, -1, 0, 0, 0)");
    OK(wigner_three_j_with(0, 2, -2, 0, 0, 0, &value, &forgiving));
    CLOSE(value, 0.0);
    OK(wigner_clebsch_gordan_with(2, 0, 1, 1, 1, 1, &value, &forgiving));
    CLOSE(value, -sqrt(1 / 3.0));

    // Both sides of the last spin that skips the general checks, by a closed form.
    for (int twice_j = 19; twice_j <= 22; twice_j++) {
        OK(wigner_three_j(twice_j, twice_j, 0, twice_j - 2, 2 - twice_j, 0, &value));
        CLOSE(value, -1 / sqrt(twice_j + 1));
        OK(wigner_clebsch_gordan(twice_j, twice_j, 2, 0, twice_j, twice_j, &value));
        CLOSE(value, sqrt(twice_j / (twice_j + 2.0)));
    }
    REFUSED(wigner_three_j(2, 2, 2, 2000000000, 0, 0, &value), LIMIT, "limit");

    double row[3];
    int32_t twice_lowest;
    size_t count;
    OK(wigner_three_j_range(2, 2, 2, 0, &twice_lowest, &count, row, 3, NULL));
    CLOSE(twice_lowest + 10.0 * count, 22.0);
    CLOSE(row[1], -sqrt(0.1));
    OK(wigner_six_j_range(2, 2, 2, 2, 2, &twice_lowest, &count, row, 3, NULL));
    CLOSE(row[0] + 10 * row[1], -1 / 3.0 + 10 / 6.0);
    REFUSED(wigner_six_j_range(2, 2, 2, 2, 2, &twice_lowest, &count, row, 2, NULL), LENGTH, "values");
    OK(wigner_three_j_range(2, 2, 1, 0, &twice_lowest, &count, row, 3, &forgiving));
    CLOSE(1.0 * count, 0.0);
    return summary("coupling in c");
}
