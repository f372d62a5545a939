// Every part of the C interface against closed forms, and with bad input.

#include <stdint.h>

#include "check.h"

static const double PI = 3.14159265358979323846;

// D^(1/2), with m and k ascending.
static wigner_complex spinor(int row, int column, double phi, double theta, double psi) {
    double d = row == column ? cos(theta / 2) : (column - row) * sin(theta / 2);
    return cexp(-I * ((row - 0.5) * phi + (column - 0.5) * psi)) * d;
}

static void values(void) {
    double d, angles[3] = {0, 0.3, 2.5}, many[4] = {7, 7, 7, 7};
    float single;
    wigner_complex z;
    wigner_complex_f32 z_single;
    OK(wigner_small_d(1, 1, -1, 1.0, &d));
    CLOSE(d, -sin(0.5));
    OK(wigner_small_d_f32(2, 0, 0, 1.0f, &single));
    NEAR(single, cos(1.0), 1e-7);
    OK(wigner_big_d(1, 1, -1, 0.3, 1.1, 0.7, &z));
    CLOSE(z, spinor(1, 0, 0.3, 1.1, 0.7));
    OK(wigner_big_d_f32(1, 1, -1, 0.25f, 1.0f, 0.5f, &z_single));
    NEAR(z_single, spinor(1, 0, 0.25, 1.0, 0.5), 1e-7);
    for (int method = WIGNER_METHOD_DEFAULT; method <= WIGNER_METHOD_FOURIER; method++) {
        wigner_options options = {.method = method, .rounded = method == WIGNER_METHOD_JACOBI};
        OK(wigner_small_d_values(2, 2, 0, angles, 3, many, 4, &options));
        CLOSE(many[2], -sin(2.5) / sqrt(2));
        CHECK(many[3] == 7);
        OK(wigner_big_d_values(1, 1, -1, WIGNER_EULER, angles, 3, &z, 1, &options));
        CLOSE(z, spinor(1, 0, 0, 0.3, 2.5));
    }
    OK(wigner_small_d_values(2, 0, 0, angles, 3, angles, 3, NULL));
    CLOSE(angles[1], cos(0.3));
    OK(wigner_small_d_values(2, 4, 0, angles, 1, &d, 1, &(wigner_options){.zero_outside = 1}));
    CHECK(d == 0);
    OK(wigner_small_d_values(2, 0, 0, NULL, 0, NULL, 0, NULL));
    OK(wigner_small_d_range(4, 0, 0, 1.0, many, 3, NULL));
    CLOSE(many[2], 1.5 * cos(1.0) * cos(1.0) - 0.5);
    OK(wigner_small_d_derivative(2, 0, 0, 1.0, 2, &d));
    CLOSE(d, -cos(1.0));
}

static void matrices(void) {
    double d[20], slopes[4];
    wigner_complex big[32], turns[12];
    wigner_plan *plan;
    wigner_report report;
    for (int transposed = 0; transposed < 2; transposed++) {
        wigner_options options = {.column_major = transposed, .padded = 1, .threads = WIGNER_ALL_THREADS};
        int upper = transposed ? 2 : 1;
        OK(wigner_small_d_matrix(1, 1.0, d, 4, &options));
        CLOSE(d[upper], sin(0.5));
        OK(wigner_small_d_derivative_matrix(1, 1.0, 1, slopes, 4, &options));
        CLOSE(slopes[upper], cos(0.5) / 2);
        OK(wigner_big_d_derivative_matrices(1, 0.3, 1.1, 0.7, turns, 12, &options));
        CLOSE(turns[8 + upper], 0.5 * I * spinor(0, 1, 0.3, 1.1, 0.7));
        OK(wigner_big_d_matrices(3, 0.3, 1.1, 0.7, big, 32, &options));
        CLOSE(big[transposed ? 9 : 6], spinor(0, 1, 0.3, 1.1, 0.7));
        CLOSE(big[31], cpow(spinor(1, 1, 0.3, 1.1, 0.7), 3));
        CHECK(big[0] == 0 && big[7] == 0 && big[15] == 0);
        OK(wigner_plan_new(1, &options, &plan));
        OK(wigner_plan_big_d_matrix(plan, 0.3, 1.1, 0.7, big, 4));
        CLOSE(big[upper], spinor(0, 1, 0.3, 1.1, 0.7));
        wigner_plan_free(plan);
    }
    OK(wigner_small_d_matrices(3, 1.0, d, 20, NULL));
    CLOSE(d[4], pow(cos(0.5), 3));
    OK(wigner_cross_check(60, 1.5, &report, NULL));
    CHECK(report.within_budget && report.max_error < 1e-15);
    OK(wigner_cross_check(60, 1.5, &report, &(wigner_options){.method = WIGNER_METHOD_WIGNER}));
    CHECK(!report.within_budget && report.max_error > 1e-10);
}

static void rotating(void) {
    wigner_layout *layout;
    double left[3] = {PI / 2, 0, 0}, mirror[9] = {1, 0, 0, 0, 1, 0, 0, 0, -1}, vector[3] = {1, 2, 3};
    double each[8] = {1, 0, 0, 0, 0, 0, 0, 1};
    float sound[4][2] = {{1, 1}, {0, 0}, {0, 0}, {1, 2}}, turned[4][2];
    wigner_complex up[2] = {0, 1};
    OK(wigner_layout_ambix(1, &layout));
    OK(wigner_layout_rotate_f32(layout, sound[0], 8, 2, WIGNER_EULER, left, 3, turned[0], 8, NULL));
    NEAR(turned[1][1], 2, 1e-6);
    OK(wigner_layout_rotate_f32(layout, sound[0], 8, 2, WIGNER_QUATERNION, each, 8, turned[0], 8, NULL));
    NEAR(turned[3][0] * turned[3][1], -2, 1e-6);
    REFUSED(wigner_layout_rotate_f32(layout, sound[0], 7, 1, 3, left, 3, turned[0], 8, NULL), LENGTH, "multiple of 4");
    REFUSED(wigner_layout_rotate_f32(layout, sound[0], 4, 1, 4, each, 8, turned[0], 8, NULL), LENGTH, "2 rotations");
    REFUSED(wigner_layout_rotate_f32(layout, sound[0], 8, SIZE_MAX, 3, left, 3, turned[0], 8, NULL), LENGTH, "multiple");
    REFUSED(wigner_layout_rotate_f32(layout, sound[0], 8, 1, 5, left, 3, turned[0], 8, NULL), VALUE, "form = 5");
    REFUSED(wigner_plan_small_d_matrix((wigner_plan *)layout, 1.0, vector, 3), POINTER, "another kind");
    wigner_layout_free(layout);
    OK(wigner_layout_e3nn("1o", &layout));
    OK(wigner_layout_rotate(layout, vector, 3, 1, WIGNER_MATRIX, mirror, 9, vector, 3, NULL));
    CLOSE(vector[0] + I * vector[2], 1 - 3 * I);
    wigner_layout_free(layout);
    OK(wigner_layout_spin(1, 0, &layout));
    OK(wigner_layout_rotate_complex(layout, up, 2, 1, WIGNER_EULER, (double[]){0.3, 1.1, 0.7}, 3, up, 2, NULL));
    CLOSE(up[0], spinor(0, 1, 0.3, 1.1, 0.7));
    REFUSED(wigner_layout_rotate(layout, vector, 2, 1, 3, left, 3, vector, 2, NULL), VALUE, "complex");
    wigner_layout_free(layout);
    wigner_layout_free(NULL);
}

static void sums(void) {
    double c[4] = {1, 2, 0, 1}, theta[2] = {0.3, 2.0}, out[4], nodes[3], weights[3];
    OK(wigner_small_d_series(2, 0, 0, c, 4, theta, 2, out, 4, NULL));
    CLOSE(out[1] + I * out[2], 1 + 2 * cos(2.0) + I * cos(0.3));
    OK(wigner_small_d_moments(2, 0, 0, c, 2, theta, 2, out, 2, NULL));
    CLOSE(out[1], cos(0.3) + 2 * cos(2.0));
    OK(wigner_gauss_legendre(3, nodes, 3, weights, 3));
    CLOSE(nodes[2] + I * weights[1], sqrt(0.6) + I * 8 / 9.0);

    wigner_so3 *so3;
    size_t side, around, along;
    wigner_complex matrix[4] = {0, 1, 0, 0}, back[4], grid[4];
    OK(wigner_so3_new(1, NULL, &so3));
    OK(wigner_so3_shape(so3, &side, &around, &along));
    CHECK(side == 2 && around == 2 && along == 1);
    OK(wigner_so3_mesh(so3, nodes, 2, theta, 1, weights, 1));
    OK(wigner_so3_synthesis(so3, matrix, 4, grid, 4));
    CLOSE(grid[1], spinor(0, 1, nodes[0], theta[0], nodes[1]));
    OK(wigner_so3_analysis(so3, grid, 4, back, 4));
    CLOSE(back[1] + 2 * back[2], 1);
    grid[3] = NAN;
    REFUSED(wigner_so3_analysis(so3, grid, 4, back, 4), VALUE, "NaN");
    CLOSE(back[1], 1);
    wigner_so3_free(so3);
}

static void projection(void) {
    wigner_axial *axial;
    wigner_triaxial *triaxial;
    size_t count, spins, share[2] = {3, 0}, rest[2] = {1, 2};
    double points[12], kernel[4], parts[3];
    wigner_complex values[4], first[4], second[4];
    OK(wigner_axial_new(4, 4, 0, 0, WIGNER_SYMMETRY_D2, NULL, &axial));
    OK(wigner_axial_shape(axial, &count, &spins));
    CHECK(count == 2 && spins == 3);
    OK(wigner_axial_points(axial, points, 2));
    for (int i = 0; i < 2; i++) kernel[i] = cos(points[i]) * cos(points[i]);
    OK(wigner_axial_project_real(axial, kernel, 2, 1, NULL, 0, parts, 3));
    CLOSE(parts[0] + parts[1] + I * parts[2], (1.0 + 2.0 * I) / 3);
    wigner_axial_free(axial);

    wigner_nodes turn = {(double[]){1, 1 + PI}, NULL, 2}, ring = {(double[]){PI / 2}, NULL, 1};
    OK(wigner_triaxial_on_mesh(1, 1, &turn, &ring, &turn, WIGNER_SYMMETRY_NONE, NULL, &triaxial));
    OK(wigner_triaxial_points(triaxial, points, 12));
    for (int i = 0; i < 4; i++) {
        double *point = points + 3 * (i < 2 ? share[i] : rest[i - 2]);
        values[i] = spinor(0, 1, point[0], point[1], point[2]);
    }
    OK(wigner_triaxial_project(triaxial, values, 2, 1, share, 2, first, 4));
    OK(wigner_triaxial_project(triaxial, values + 2, 2, 1, rest, 2, second, 4));
    for (int i = 0; i < 4; i++) CLOSE(first[i] + second[i], i == 1);
    REFUSED(wigner_triaxial_project(triaxial, values, 4, SIZE_MAX, NULL, 0, first, 4), LENGTH, "must have");
    wigner_triaxial_free(triaxial);
    triaxial = NULL;
    REFUSED(wigner_triaxial_on_mesh(3, -1, &turn, &ring, &turn, 0, NULL, &triaxial), VALUE, "too coarse");
    REFUSED(wigner_triaxial_on_mesh(1, 1, &turn, NULL, &turn, 0, NULL, &triaxial), POINTER, "theta is NULL");
    CHECK(triaxial == NULL);
}

static void bad_input_leaves_the_output_alone(void) {
    static double d[401 * 401];
    double angles[2] = {1, NAN};
    float few[2] = {7, 7};
    for (int i = 0; i < 9; i++) d[i] = 7;
    REFUSED(wigner_small_d(2, 0, 0, 1.0, NULL), POINTER, "d is NULL");
    REFUSED(wigner_small_d(2, 4, 0, 1.0, d), VALUE, "m = 2");
    REFUSED(wigner_small_d(2, 1, 0, 1.0, d), VALUE, "m = 1/2");
    REFUSED(wigner_small_d(-2, 0, 0, 1.0, d), VALUE, "negative");
    REFUSED(wigner_small_d(2, 0, 0, NAN, d), VALUE, "theta = NaN");
    REFUSED(wigner_small_d(INT32_MAX, 1, 1, 1.0, d), LIMIT, "10000000");
    REFUSED(wigner_small_d(2, INT32_MIN, 0, 1.0, d), LIMIT, "10000000");
    REFUSED(wigner_small_d_values(2, 0, 0, angles, 2, d, 2, NULL), VALUE, "NaN");
    REFUSED(wigner_small_d_values(2, 0, 0, NULL, 2, d, 2, NULL), POINTER, "theta is NULL");
    REFUSED(wigner_small_d_values(2, 0, 0, angles, SIZE_MAX, d, 2, NULL), LIMIT, "overflows");
    REFUSED(wigner_small_d_values(2, 0, 0, angles, 1, d, 2, &(wigner_options){.method = 9}), VALUE, "method = 9");
    REFUSED(wigner_small_d_matrix(2, 1.0, d, 8, NULL), LENGTH, "8 elements, but must have 9");
    REFUSED(wigner_small_d_matrix(2, 1.0, NULL, 9, NULL), POINTER, "NULL");
    REFUSED(wigner_small_d_matrix(2, 1.0, d, SIZE_MAX, NULL), LIMIT, "overflows");
    REFUSED(wigner_small_d_matrix(2, INFINITY, d, 9, &(wigner_options){.column_major = 1}), VALUE, "theta = inf");
    REFUSED(wigner_small_d_matrices(20000000, 1.0, d, 9, NULL), LENGTH, "must have");
    REFUSED(wigner_small_d_matrix_f32(400, 1, (float *)d, 401 * 401, &(wigner_options){.method = 4}), VALUE, "represent");
    REFUSED(wigner_small_d_derivative_matrix(2, 1.0, 3, d, 9, NULL), VALUE, "order = 3");
    REFUSED(wigner_plan_small_d_matrix(NULL, 1.0, d, 9), POINTER, "plan is NULL");
    REFUSED(wigner_layout_e3nn(NULL, NULL), POINTER, "NULL");
    REFUSED(wigner_gauss_legendre(3, d, 3, d + 3, 2), LENGTH, "weights");
    REFUSED(wigner_gauss_legendre_f32(SIZE_MAX, few, 2, few, 2), LIMIT, "10000000");
    for (int i = 0; i < 9; i++) CHECK(d[i] == 7);
}

int main(void) {
    CHECK(*wigner_last_error() == 0);
    values();
    matrices();
    rotating();
    sums();
    projection();
    bad_input_leaves_the_output_alone();
    return summary("c");
}
