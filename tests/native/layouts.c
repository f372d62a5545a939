// Every preset, by the function that it describes; and convert, evaluate and nearest.

#include "check.h"

static const double pi = 3.14159265358979323846, direction[] = {2, 3, 6};
static wigner_layout *layout;

// The value in `direction` of the function whose entry `place` is 1. The layout is then freed.
static wigner_complex value(size_t place) {
    wigner_complex data[32] = {0}, found = 0;
    size_t length = 0, rotated;
    data[place] = 1;
    OK(wigner_layout_length(layout, &length, &rotated));
    OK(wigner_layout_evaluate(layout, WIGNER_COMPLEX, data, length, 1, direction, 3, 0, WIGNER_COMPLEX, &found, 1, NULL));
    wigner_layout_free(layout);
    return found;
}

#define PRESET(call, place, expected) do { OK(call); CLOSE(value(place), expected); } while (0)

static void presets(void) {
    const double x = 2 / 7.0, y = 3 / 7.0, z = 6 / 7.0, one = sqrt(3 / (4 * pi)), two = sqrt(15 / (4 * pi));
    const int32_t p[] = {1}, d[] = {2}, f[] = {3}, twice_l[] = {2, 2, 2}, twice_m[] = {0, 2, -2};
    const int32_t plain = WIGNER_BASIS_NO_CONDON_SHORTLEY;
    const wigner_complex y11 = -one / sqrt(2) * (x + I * y);

    PRESET(wigner_layout_spin(2, 1, &layout), 0, y11);
    PRESET(wigner_layout_spin_with_parity(2, 0, 1, &layout), 2, y11);
    PRESET(wigner_layout_complex_harmonics(2, 0, &layout), 3, y11);
    PRESET(wigner_layout_real_harmonics(1, 0, plain, &layout), 1, one * y);
    PRESET(wigner_layout_healpy(1, 1, &layout), 2, 2 * creal(y11));
    PRESET(wigner_layout_ecmwf(1, &layout), 2, sqrt(6) * x);
    PRESET(wigner_layout_ambix(1, &layout), 3, one * one * x);
    PRESET(wigner_layout_ambix_n3d(1, &layout), 3, one * x / sqrt(4 * pi));
    PRESET(wigner_layout_fuma(1, &layout), 2, one * one * y);
    PRESET(wigner_layout_gaussian_splatting(1, 0, &layout), 0, -one * y);
    PRESET(wigner_layout_shtools(1, "4pi", plain, &layout), 7, sqrt(3) * y);
    PRESET(wigner_layout_shtools_complex(1, "ortho", plain, &layout), 3, -y11);
    PRESET(wigner_layout_geomagnetic(1, &layout), 2, y);
    PRESET(wigner_layout_mrtrix(2, &layout), 1, two * x * y);
    PRESET(wigner_layout_dipy(2, "descoteaux07", 1, &layout), 5, two * x * y);
    PRESET(wigner_layout_e3nn("1x1o", &layout), 0, one * x);
    PRESET(wigner_layout_pyscf(d, 1, &layout), 0, two * x * y);
    PRESET(wigner_layout_molden(d, 1, &layout), 1, two * x * z);
    PRESET(wigner_layout_molden_orca(f, 1, &layout), 5, -sqrt(35 / (32 * pi)) * x * (x * x - 3 * y * y));
    PRESET(wigner_layout_wannier90(p, 1, &layout), 0, one * z);
    PRESET(wigner_layout_stevens(d, 1, &layout), 2, 3 * z * z - 1);
    PRESET(wigner_layout_from_entries(twice_l, twice_m, NULL, 3, plain, &layout), 2, one * y);
}

static void arrays(void) {
    const float wxyz[] = {0.70710678f, 1, 2, 3};
    const double gauss[] = {1, 2, 3, 4, 5, 6}, x_then_z[] = {9, 0, 0, 0, 0, 1}, zero[3] = {0};
    const double stretched[] = {0, -2, 0, 3, 0, 0, 0, 0, -4};
    float wyzx[4];
    double found[9];
    wigner_layout *fuma, *ambix, *mono;

    OK(wigner_layout_fuma(1, &fuma) || wigner_layout_ambix(1, &ambix) || wigner_layout_ambix(0, &mono));
    OK(wigner_layout_convert(fuma, WIGNER_REAL_F32, wxyz, 4, 1, ambix, 0, WIGNER_REAL_F32, wyzx, 4));
    NEAR(fabs(wyzx[0] - 1) + fabs(wyzx[1] - 2) + fabs(wyzx[2] - 3) + fabs(wyzx[3] - 1), 0, 1e-6);
    REFUSED(wigner_layout_convert(fuma, WIGNER_REAL_F32, wxyz, 4, 1, mono, 0, WIGNER_REAL_F32, wyzx, 4), VALUE, "truncate");
    REFUSED(wigner_layout_convert(fuma, WIGNER_REAL_F32, wxyz, 4, 1, ambix, 0, WIGNER_REAL, found, 4), VALUE, "out_type");

    OK(wigner_layout_geomagnetic(1, &layout));
    OK(wigner_layout_evaluate(layout, WIGNER_REAL, gauss, 6, 1, x_then_z, 6, 0, WIGNER_REAL, found, 4, NULL));
    CLOSE(fabs(found[0] - 2) + fabs(found[1] - 1) + fabs(found[2] - 5) + fabs(found[3] - 4), 0);
    OK(wigner_layout_evaluate(layout, WIGNER_REAL, gauss, 6, 1, x_then_z, 6, 1, WIGNER_REAL, found, 2, NULL));
    CLOSE(fabs(found[0] - 2) + fabs(found[1] - 4), 0);
    REFUSED(wigner_layout_evaluate(layout, WIGNER_REAL, gauss, 3, 1, zero, 3, 0, WIGNER_REAL, found, 1, NULL), VALUE, "direction");

    OK(wigner_nearest_rotation(stretched, 9, found, 9));
    CLOSE(fabs(found[1] + 1) + fabs(found[3] - 1) + fabs(found[8] + 1), 0);
    wigner_layout_free(fuma), wigner_layout_free(ambix), wigner_layout_free(mono), wigner_layout_free(layout);
}

int main(void) {
    presets();
    arrays();
    return summary("layouts in c");
}
