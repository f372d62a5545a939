// Wigner rotation matrices: D^j_mk = exp(-i m phi) d^j_mk(theta) exp(-i k psi), for active z-y-z rotations
// with Condon-Shortley phases. Rows m and columns k ascend from -j, and angles are in radians.
//
// - Quantum numbers named twice_... are doubled: j = 3/2 is twice_j = 3.
// - A function returns WIGNER_OK, or a code with a message in wigner_last_error(). After an error for bad
//   input the output is as it was.
// - Each buffer comes with its length, in elements. An output may be longer than needed, and may overlap
//   an input. `options` may be NULL.
// - Handles do not change once made, so threads may share them. Each is freed once; freeing NULL does nothing.
//
// Generated from the Rust source: `WIGNER_WRITE_HEADER=1 cargo test -p wigner-c` rewrites it.

#ifndef WIGNER_H
#define WIGNER_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
// This lets the header stand inside extern "C".
extern "C++" {
#include <complex>
}
typedef std::complex<double> wigner_complex;
typedef std::complex<float> wigner_complex_f32;
#elif defined(_MSC_VER) || defined(__STDC_NO_COMPLEX__)
typedef struct { double re, im; } wigner_complex;
typedef struct { float re, im; } wigner_complex_f32;
#else
typedef double _Complex wigner_complex;
typedef float _Complex wigner_complex_f32;
#endif

typedef struct wigner_plan wigner_plan;
typedef struct wigner_layout wigner_layout;
typedef struct wigner_so3 wigner_so3;
typedef struct wigner_axial wigner_axial;
typedef struct wigner_triaxial wigner_triaxial;

// An array of double.
#define WIGNER_REAL 1

// An array of wigner_complex.
#define WIGNER_COMPLEX 2

// An array of float.
#define WIGNER_REAL_F32 3

// An array of wigner_complex_f32.
#define WIGNER_COMPLEX_F32 4

// The complex harmonics.
#define WIGNER_BASIS_COMPLEX 0

// Real harmonics without the Condon-Shortley phase, as in ambisonics: l = 1 is y, z, x.
#define WIGNER_BASIS_NO_CONDON_SHORTLEY 1

// Real harmonics with it, as in Gaussian splatting: l = 1 is -y, z, -x.
#define WIGNER_BASIS_CONDON_SHORTLEY 2

// The Jacobi recurrence for values, and the matrix recurrence for matrices. It meets the error budgets.
#define WIGNER_METHOD_DEFAULT 0

// The Jacobi recurrence, made safe, for every entry.
#define WIGNER_METHOD_JACOBI 1

// That recurrence as published.
#define WIGNER_METHOD_JACOBI_PLAIN 2

// The Jacobi polynomial's sum, which loses about j bits.
#define WIGNER_METHOD_JACOBI_EXPLICIT 3

// Wigner's sum, which loses about j bits.
#define WIGNER_METHOD_WIGNER 4

// Tajima's Fourier series, up to j = 2000.
#define WIGNER_METHOD_FOURIER 5

// For `threads`: as many as there are cores.
#define WIGNER_ALL_THREADS -1

// No symmetry.
#define WIGNER_SYMMETRY_NONE 0

// Half turns about x, y and z leave the states alone, as for even-even nuclei.
#define WIGNER_SYMMETRY_D2 1

// For `twice_highest_spin` on your own mesh: ask only for enough points, and not for exactness.
#define WIGNER_NO_HIGHEST_SPIN -1

// A rotation as 3 numbers: phi, theta, psi.
#define WIGNER_EULER 3

// A rotation as 4 numbers: w, x, y, z, of any length but zero.
#define WIGNER_QUATERNION 4

// A rotation as the 9 numbers of a matrix that acts on column vectors. A layout also takes mirrors.
#define WIGNER_MATRIX 9

// Success.
#define WIGNER_OK 0

// A value breaks a rule: |m| > j, mixed parity, NaN, a mesh too coarse, and so on.
#define WIGNER_ERROR_VALUE 1

// A pointer that is needed is NULL, misaligned, or a handle of another kind.
#define WIGNER_ERROR_POINTER 2

// A buffer is too short, or its length does not fit the other arguments.
#define WIGNER_ERROR_LENGTH 3

// A size is past a limit, or past what memory holds.
#define WIGNER_ERROR_LIMIT 4

// A fault in the library. Please report it.
#define WIGNER_ERROR_INTERNAL 5

// Zero is the default of every field, so start from `wigner_options options = {0};`.
typedef struct wigner_options {
  // A WIGNER_METHOD constant, for values and matrices of d and D.
  int32_t method;
  // Not zero for values and matrices of d and D within one unit in the last place.
  int32_t rounded;
  // Not zero to make a value zero where |m| or |k| exceeds j, and not an error.
  int32_t zero_outside;
  // The most threads to use, or WIGNER_ALL_THREADS. Zero means one. It never changes a result.
  int32_t threads;
  // Not zero if matrices, and values on a mesh, have their first index running fastest, as in Fortran.
  int32_t column_major;
  // Not zero if the matrices of the spins up to j_max each stand in the middle of a square of side
  // 2 j_max + 1, with zeros around it. Otherwise they stand end to end.
  int32_t padded;
  // Must be zero.
  int32_t reserved[6];
} wigner_options;

// What a cross-check found.
typedef struct wigner_report {
  // The largest absolute error.
  double max_error;
  // The root mean square of the absolute errors.
  double rms_error;
  // The largest ratio of an entry's error to its budget.
  double budget_used;
  // Twice the row with the largest absolute error.
  int32_t worst_twice_m;
  // Twice its column.
  int32_t worst_twice_k;
  // 1 if every entry is within its budget, and otherwise 0.
  int32_t within_budget;
} wigner_report;

// The number hi + lo, which has about 32 digits. A double x is {x, 0}.
typedef struct wigner_dd {
  // In a result, the nearest double.
  double hi;
  // The rest.
  double lo;
} wigner_dd;

// A complex number of two such pairs.
typedef struct wigner_complex_dd {
  // The real part.
  struct wigner_dd re;
  // The imaginary part.
  struct wigner_dd im;
} wigner_complex_dd;

// One axis of your own mesh.
typedef struct wigner_nodes {
  // The angles.
  const double *angles;
  // Their weights, which in theta are for sin(theta) d theta. NULL suits equal steps in phi and psi,
  // and gives theta the most exact weights, such as Gauss-Legendre's for its nodes.
  const double *weights;
  // The length of both.
  size_t length;
} wigner_nodes;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The 3j symbol. Here and below, a value up to j = 10000 is right to the last place, and a
// broken selection rule gives 0.
int wigner_three_j(int32_t twice_j1,
                   int32_t twice_j2,
                   int32_t twice_j3,
                   int32_t twice_m1,
                   int32_t twice_m2,
                   int32_t twice_m3,
                   double *value);

// The same with options, of which zero_outside counts.
int wigner_three_j_with(int32_t twice_j1,
                        int32_t twice_j2,
                        int32_t twice_j3,
                        int32_t twice_m1,
                        int32_t twice_m2,
                        int32_t twice_m3,
                        double *value,
                        const struct wigner_options *options);

// The Clebsch-Gordan coefficient of j1 and j2 coupled to j, with Condon-Shortley phases.
int wigner_clebsch_gordan(int32_t twice_j1,
                          int32_t twice_m1,
                          int32_t twice_j2,
                          int32_t twice_m2,
                          int32_t twice_j,
                          int32_t twice_m,
                          double *value);

// The same with options, of which zero_outside counts.
int wigner_clebsch_gordan_with(int32_t twice_j1,
                               int32_t twice_m1,
                               int32_t twice_j2,
                               int32_t twice_m2,
                               int32_t twice_j,
                               int32_t twice_m,
                               double *value,
                               const struct wigner_options *options);

// The 6j symbol, row by row.
int wigner_six_j(int32_t twice_j1,
                 int32_t twice_j2,
                 int32_t twice_j3,
                 int32_t twice_j4,
                 int32_t twice_j5,
                 int32_t twice_j6,
                 double *value);

// The same with options, of which zero_outside counts.
int wigner_six_j_with(int32_t twice_j1,
                      int32_t twice_j2,
                      int32_t twice_j3,
                      int32_t twice_j4,
                      int32_t twice_j5,
                      int32_t twice_j6,
                      double *value,
                      const struct wigner_options *options);

// The 9j symbol, row by row.
int wigner_nine_j(int32_t twice_j1,
                  int32_t twice_j2,
                  int32_t twice_j3,
                  int32_t twice_j4,
                  int32_t twice_j5,
                  int32_t twice_j6,
                  int32_t twice_j7,
                  int32_t twice_j8,
                  int32_t twice_j9,
                  double *value);

// The same with options, of which zero_outside counts.
int wigner_nine_j_with(int32_t twice_j1,
                       int32_t twice_j2,
                       int32_t twice_j3,
                       int32_t twice_j4,
                       int32_t twice_j5,
                       int32_t twice_j6,
                       int32_t twice_j7,
                       int32_t twice_j8,
                       int32_t twice_j9,
                       double *value,
                       const struct wigner_options *options);

// The integral over the sphere of three complex harmonics, none of them conjugated.
int wigner_gaunt(int32_t twice_l1,
                 int32_t twice_l2,
                 int32_t twice_l3,
                 int32_t twice_m1,
                 int32_t twice_m2,
                 int32_t twice_m3,
                 double *value);

// The same with options, of which zero_outside counts.
int wigner_gaunt_with(int32_t twice_l1,
                      int32_t twice_l2,
                      int32_t twice_l3,
                      int32_t twice_m1,
                      int32_t twice_m2,
                      int32_t twice_m3,
                      double *value,
                      const struct wigner_options *options);

// The 3j symbols for every allowed j1, with m1 = -m2 - m3. It writes `count` of them, for j1 from `twice_lowest` / 2
// up in steps of 1. Room for 2 min(j2, j3) + 1 is always enough. With zero_outside, forbidden numbers give none.
int wigner_three_j_range(int32_t twice_j2,
                         int32_t twice_j3,
                         int32_t twice_m2,
                         int32_t twice_m3,
                         int32_t *twice_lowest,
                         size_t *count,
                         double *values,
                         size_t values_length,
                         const struct wigner_options *options);

// The same for the 6j symbols with the rows (j1, j2, j3) and (j4, j5, j6).
int wigner_six_j_range(int32_t twice_j2,
                       int32_t twice_j3,
                       int32_t twice_j4,
                       int32_t twice_j5,
                       int32_t twice_j6,
                       int32_t *twice_lowest,
                       size_t *count,
                       double *values,
                       size_t values_length,
                       const struct wigner_options *options);

// From data[outer][entry][inner] to the coefficients of the same functions in the layout `to`.
//
// Each type is WIGNER_REAL or WIGNER_COMPLEX, or both are their _F32 forms. What the source lacks is zero.
// A degree that `to` lacks is refused, unless `truncate` is not zero.
int wigner_layout_convert(const wigner_layout *layout,
                          int32_t data_type,
                          const void *data,
                          size_t data_length,
                          size_t inner,
                          const wigner_layout *to,
                          int32_t truncate,
                          int32_t out_type,
                          void *out,
                          size_t out_length);

// The values of data[outer][entry][inner] in directions[count][3], as out[outer][count][inner].
//
// If `paired` is not zero, each outer index has its own direction, and the result is out[outer][inner].
// The types are as above. A direction has any length but zero.
int wigner_layout_evaluate(const wigner_layout *layout,
                           int32_t data_type,
                           const void *data,
                           size_t data_length,
                           size_t inner,
                           const double *directions,
                           size_t directions_length,
                           int32_t paired,
                           int32_t out_type,
                           void *out,
                           size_t out_length,
                           const struct wigner_options *options);

// One state of spin j, with m ascending, or descending if that is not zero.
int wigner_layout_spin(int32_t twice_j, int32_t descending, wigner_layout **layout);

// The same with a parity, 1 or -1, so that a half-integer spin takes mirrors.
int wigner_layout_spin_with_parity(int32_t twice_j,
                                   int32_t descending,
                                   int32_t parity,
                                   wigner_layout **layout);

// Complex harmonics: l ascending from l_min, and within each l, m.
int wigner_layout_complex_harmonics(int32_t twice_l_max, int32_t twice_l_min, wigner_layout **layout);

// Real harmonics in the same order, in a real WIGNER_BASIS. Here and below, degrees are not doubled.
int wigner_layout_real_harmonics(int32_t l_max, int32_t l_min, int32_t basis, wigner_layout **layout);

// A real field's complex a_lm as HEALPix holds them. A rotated field has every m up to l_max.
int wigner_layout_healpy(int32_t l_max, int32_t m_max, wigner_layout **layout);

// A spectral field from a GRIB file: healpy's order, and each entry is healpy's over sqrt(4 pi) (-1)^m.
int wigner_layout_ecmwf(int32_t truncation, wigner_layout **layout);

// Ambisonics in ACN order, with SN3D scales.
int wigner_layout_ambix(int32_t order, wigner_layout **layout);

// The same with N3D scales.
int wigner_layout_ambix_n3d(int32_t order, wigner_layout **layout);

// Furse-Malham ambisonics, up to order 3.
int wigner_layout_fuma(int32_t order, wigner_layout **layout);

// The colours of splats, from l = 1, or from l = 0 if `dc` is not zero.
int wigner_layout_gaussian_splatting(int32_t degree, int32_t dc, wigner_layout **layout);

// Gauss coefficients g10, g11, h11, g20, ...
int wigner_layout_geomagnetic(int32_t l_max, wigner_layout **layout);

// The even degrees of MRtrix 3.
int wigner_layout_mrtrix(int32_t l_max, wigner_layout **layout);

// The row-major cilm[2][l_max + 1][l_max + 1] of SHTOOLS. `normalization` is "4pi", "schmidt", "ortho"
// or "unnorm", and a csphase of 1 is WIGNER_BASIS_NO_CONDON_SHORTLEY.
int wigner_layout_shtools(int32_t l_max, const char *normalization, int32_t basis, wigner_layout **layout);

// The same for its complex cilm[m >= 0 or m < 0][l][|m|].
int wigner_layout_shtools_complex(int32_t l_max,
                                  const char *normalization,
                                  int32_t basis,
                                  wigner_layout **layout);

// The even degrees of dipy. `basis` is "descoteaux07" or "tournier07".
int wigner_layout_dipy(int32_t l_max, const char *basis, int32_t legacy, wigner_layout **layout);

// Irreps as e3nn writes them, such as "2x0e + 1x1o".
int wigner_layout_e3nn(const char *irreps, wigner_layout **layout);

// Spherical shells of these degrees, as PySCF orders them.
int wigner_layout_pyscf(const int32_t *shells, size_t shells_length, wigner_layout **layout);

// Pure shells of these degrees, as a Molden file orders them. Cartesian shells are not covered.
int wigner_layout_molden(const int32_t *shells, size_t shells_length, wigner_layout **layout);

// The same as ORCA writes it, with the sign changed at |m| = 3 and 4.
int wigner_layout_molden_orca(const int32_t *shells, size_t shells_length, wigner_layout **layout);

// Wannier90's projections of these degrees.
int wigner_layout_wannier90(const int32_t *shells, size_t shells_length, wigner_layout **layout);

// Stevens' parameters B_k^q of these ranks, up to 6, for q = -k ... k.
int wigner_layout_stevens(const int32_t *ranks, size_t ranks_length, wigner_layout **layout);

// From the degree and order of each of `length` entries, in any order, in a WIGNER_BASIS. An entry is its
// `scale`, which may be NULL, times the coefficient of the orthonormal harmonic.
int wigner_layout_from_entries(const int32_t *twice_l,
                               const int32_t *twice_m,
                               const double *scale,
                               size_t length,
                               int32_t basis,
                               wigner_layout **layout);

// The number of entries in one vector, and in one rotated vector. Only a truncated a_lm grows.
int wigner_layout_length(const wigner_layout *layout, size_t *length, size_t *rotated_length);

// Frees a handle.
void wigner_layout_free(wigner_layout *layout);

// The matrix d^j, with (2j + 1)^2 entries.
int wigner_small_d_matrix(int32_t twice_j,
                          double theta,
                          double *d,
                          size_t d_length,
                          const struct wigner_options *options);

// The same in single precision.
int wigner_small_d_matrix_f32(int32_t twice_j,
                              float theta,
                              float *d,
                              size_t d_length,
                              const struct wigner_options *options);

// The matrix D^j.
int wigner_big_d_matrix(int32_t twice_j,
                        double phi,
                        double theta,
                        double psi,
                        wigner_complex *d,
                        size_t d_length,
                        const struct wigner_options *options);

// The same in single precision.
int wigner_big_d_matrix_f32(int32_t twice_j,
                            float phi,
                            float theta,
                            float psi,
                            wigner_complex_f32 *d,
                            size_t d_length,
                            const struct wigner_options *options);

// The matrices d^j for j = 0, 1, ... j_max, or 1/2, 3/2, ... j_max. With n = 2 j_max + 1, they have
// n (n + 1)(n + 2) / 6 entries, unless they are padded.
int wigner_small_d_matrices(int32_t twice_j_max,
                            double theta,
                            double *d,
                            size_t d_length,
                            const struct wigner_options *options);

// The same in single precision.
int wigner_small_d_matrices_f32(int32_t twice_j_max,
                                float theta,
                                float *d,
                                size_t d_length,
                                const struct wigner_options *options);

// The matrices D^j up to j_max.
int wigner_big_d_matrices(int32_t twice_j_max,
                          double phi,
                          double theta,
                          double psi,
                          wigner_complex *d,
                          size_t d_length,
                          const struct wigner_options *options);

// The same in single precision.
int wigner_big_d_matrices_f32(int32_t twice_j_max,
                              float phi,
                              float theta,
                              float psi,
                              wigner_complex_f32 *d,
                              size_t d_length,
                              const struct wigner_options *options);

// The derivative of the matrix d^j in theta, of `order` 1 or 2.
int wigner_small_d_derivative_matrix(int32_t twice_j,
                                     double theta,
                                     int32_t order,
                                     double *d,
                                     size_t d_length,
                                     const struct wigner_options *options);

// -i Jx D, -i Jy D and -i Jz D, one after another: the rates of change of D under further turns.
int wigner_big_d_derivative_matrices(int32_t twice_j,
                                     double phi,
                                     double theta,
                                     double psi,
                                     wigner_complex *d,
                                     size_t d_length,
                                     const struct wigner_options *options);

// Checks the matrix d^j, made with these options, against double-double.
int wigner_cross_check(int32_t twice_j,
                       double theta,
                       struct wigner_report *report,
                       const struct wigner_options *options);

// The same in single precision.
int wigner_cross_check_f32(int32_t twice_j,
                           float theta,
                           struct wigner_report *report,
                           const struct wigner_options *options);

// A plan that keeps the set-up of one spin, and its options.
int wigner_plan_new(int32_t twice_j, const struct wigner_options *options, wigner_plan **plan);

// Frees a handle.
void wigner_plan_free(wigner_plan *plan);

// wigner_small_d_values by a plan.
int wigner_plan_small_d_values(const wigner_plan *plan,
                               int32_t twice_m,
                               int32_t twice_k,
                               const double *theta,
                               size_t theta_length,
                               double *d,
                               size_t d_length);

// wigner_small_d_matrix by a plan.
int wigner_plan_small_d_matrix(const wigner_plan *plan, double theta, double *d, size_t d_length);

// wigner_big_d_matrix by a plan.
int wigner_plan_big_d_matrix(const wigner_plan *plan,
                             double phi,
                             double theta,
                             double psi,
                             wigner_complex *d,
                             size_t d_length);

// 2j + 1.
int wigner_plan_dimension(const wigner_plan *plan, size_t *side);

// One value of d, in double-double.
int wigner_small_d_dd(int32_t twice_j,
                      int32_t twice_m,
                      int32_t twice_k,
                      struct wigner_dd theta,
                      struct wigner_dd *d,
                      const struct wigner_options *options);

// One value of D, in double-double.
int wigner_big_d_dd(int32_t twice_j,
                    int32_t twice_m,
                    int32_t twice_k,
                    struct wigner_dd phi,
                    struct wigner_dd theta,
                    struct wigner_dd psi,
                    struct wigner_complex_dd *d,
                    const struct wigner_options *options);

// The matrix d^j, in double-double.
int wigner_small_d_matrix_dd(int32_t twice_j,
                             struct wigner_dd theta,
                             struct wigner_dd *d,
                             size_t d_length,
                             const struct wigner_options *options);

// The matrix D^j, in double-double.
int wigner_big_d_matrix_dd(int32_t twice_j,
                           struct wigner_dd phi,
                           struct wigner_dd theta,
                           struct wigner_dd psi,
                           struct wigner_complex_dd *d,
                           size_t d_length,
                           const struct wigner_options *options);

// A projector for axial states, which gives (j + 1/2) times the integral of d^j_mk K sin(theta) for each j
// from max(|m|, |k|) to j_max. Its mesh is exact for states with no spin above the highest.
int wigner_axial_new(int32_t twice_j_max,
                     int32_t twice_highest_spin,
                     int32_t twice_m,
                     int32_t twice_k,
                     int32_t symmetry,
                     const struct wigner_options *options,
                     wigner_axial **projector);

// The same on your own mesh, which must be exact for the highest spin unless that is WIGNER_NO_HIGHEST_SPIN.
int wigner_axial_on_mesh(int32_t twice_j_max,
                         int32_t twice_highest_spin,
                         int32_t twice_m,
                         int32_t twice_k,
                         const struct wigner_nodes *theta,
                         int32_t symmetry,
                         const struct wigner_options *options,
                         wigner_axial **projector);

// Frees a handle.
void wigner_axial_free(wigner_axial *axial);

// The number of angles at which the kernel is needed, and of spins in a result.
int wigner_axial_shape(const wigner_axial *projector, size_t *points, size_t *spins);

// The angles at which the kernel is needed.
int wigner_axial_points(const wigner_axial *projector, double *points, size_t points_length);

// Projects kernels that stand one after another, each with a value for each point.
//
// Unless `share` is NULL, the values are those of the points with these numbers alone, counted from 0.
// The parts from shares that cover the mesh add up to the whole.
int wigner_axial_project(const wigner_axial *projector,
                         const wigner_complex *values,
                         size_t values_length,
                         size_t kernel_count,
                         const size_t *share,
                         size_t share_length,
                         wigner_complex *parts,
                         size_t parts_length);

// The same for real kernels.
int wigner_axial_project_real(const wigner_axial *projector,
                              const double *values,
                              size_t values_length,
                              size_t kernel_count,
                              const size_t *share,
                              size_t share_length,
                              double *parts,
                              size_t parts_length);

// A projector that gives (2j + 1) / (8 pi^2) times the integral of conj(D^j_mk) K over all rotations: a
// matrix for each spin up to j_max. Its mesh is exact for states with no spin above the highest.
int wigner_triaxial_new(int32_t twice_j_max,
                        int32_t twice_highest_spin,
                        int32_t symmetry,
                        const struct wigner_options *options,
                        wigner_triaxial **projector);

// The same on your own product mesh. Phi and psi fill 2 pi. With WIGNER_SYMMETRY_D2 they may fill pi, and
// two of the three angles may stop at pi/2.
int wigner_triaxial_on_mesh(int32_t twice_j_max,
                            int32_t twice_highest_spin,
                            const struct wigner_nodes *phi,
                            const struct wigner_nodes *theta,
                            const struct wigner_nodes *psi,
                            int32_t symmetry,
                            const struct wigner_options *options,
                            wigner_triaxial **projector);

// Frees a handle.
void wigner_triaxial_free(wigner_triaxial *triaxial);

// The number of points at which the kernel is needed, and 2 j_max + 1.
int wigner_triaxial_shape(const wigner_triaxial *projector, size_t *points, size_t *side);

// phi, theta and psi of each point in turn. Among the points psi runs fastest, and phi slowest.
int wigner_triaxial_points(const wigner_triaxial *projector, double *points, size_t points_length);

// As wigner_axial_project. `parts` gets the matrices of the first kernel, then those of the next.
int wigner_triaxial_project(const wigner_triaxial *projector,
                            const wigner_complex *values,
                            size_t values_length,
                            size_t kernel_count,
                            const size_t *share,
                            size_t share_length,
                            wigner_complex *parts,
                            size_t parts_length);

// The same for real kernels, at half the cost.
int wigner_triaxial_project_real(const wigner_triaxial *projector,
                                 const double *values,
                                 size_t values_length,
                                 size_t kernel_count,
                                 const size_t *share,
                                 size_t share_length,
                                 wigner_complex *parts,
                                 size_t parts_length);

// Rotates real data[outer][entry][inner], in which `inner` vectors are interleaved: f(x) becomes f(R^-1 x).
//
// The rotations are numbers in the `form` WIGNER_EULER, WIGNER_QUATERNION or WIGNER_MATRIX. There is one
// for all, one for each outer index, or one for each vector. NaN stays within its own degree and vector.
int wigner_layout_rotate(const wigner_layout *layout,
                         const double *data,
                         size_t data_length,
                         size_t inner,
                         int32_t form,
                         const double *rotations,
                         size_t rotations_length,
                         double *out,
                         size_t out_length,
                         const struct wigner_options *options);

// The same for complex data, which a complex basis needs.
int wigner_layout_rotate_complex(const wigner_layout *layout,
                                 const wigner_complex *data,
                                 size_t data_length,
                                 size_t inner,
                                 int32_t form,
                                 const double *rotations,
                                 size_t rotations_length,
                                 wigner_complex *out,
                                 size_t out_length,
                                 const struct wigner_options *options);

// The same for real data in single precision. The rotations are not rounded to that.
int wigner_layout_rotate_f32(const wigner_layout *layout,
                             const float *data,
                             size_t data_length,
                             size_t inner,
                             int32_t form,
                             const double *rotations,
                             size_t rotations_length,
                             float *out,
                             size_t out_length,
                             const struct wigner_options *options);

// The same for complex data in single precision.
int wigner_layout_rotate_complex_f32(const wigner_layout *layout,
                                     const wigner_complex_f32 *data,
                                     size_t data_length,
                                     size_t inner,
                                     int32_t form,
                                     const double *rotations,
                                     size_t rotations_length,
                                     wigner_complex_f32 *out,
                                     size_t out_length,
                                     const struct wigner_options *options);

// The orthogonal polar factor of a 3x3 matrix that may also scale or shear, as a WIGNER_MATRIX.
// A mirror stays one. Of a pose or an affine matrix, give the 3x3 part.
int wigner_nearest_rotation(const double *matrix, size_t matrix_length, double *out, size_t out_length);

// The message of this thread's last error, or "". It lasts until the thread's next error.
const char *wigner_last_error(void);

// The sum over j of c[j] d^j_mk(theta) at each angle, for j from max(|m|, |k|) to j_max. `c` may hold
// several series, one after another; `out` then gets the values of each in turn.
int wigner_small_d_series(int32_t twice_j_max,
                          int32_t twice_m,
                          int32_t twice_k,
                          const double *c,
                          size_t c_length,
                          const double *theta,
                          size_t theta_length,
                          double *out,
                          size_t out_length,
                          const struct wigner_options *options);

// The same for complex numbers.
int wigner_small_d_series_complex(int32_t twice_j_max,
                                  int32_t twice_m,
                                  int32_t twice_k,
                                  const wigner_complex *c,
                                  size_t c_length,
                                  const double *theta,
                                  size_t theta_length,
                                  wigner_complex *out,
                                  size_t out_length,
                                  const struct wigner_options *options);

// The sum over i of v[i] d^j_mk(theta[i]), for each j from max(|m|, |k|) to j_max. `v` may hold several rows.
int wigner_small_d_moments(int32_t twice_j_max,
                           int32_t twice_m,
                           int32_t twice_k,
                           const double *v,
                           size_t v_length,
                           const double *theta,
                           size_t theta_length,
                           double *out,
                           size_t out_length,
                           const struct wigner_options *options);

// The same for complex numbers.
int wigner_small_d_moments_complex(int32_t twice_j_max,
                                   int32_t twice_m,
                                   int32_t twice_k,
                                   const wigner_complex *v,
                                   size_t v_length,
                                   const double *theta,
                                   size_t theta_length,
                                   wigner_complex *out,
                                   size_t out_length,
                                   const struct wigner_options *options);

// The n ascending nodes and the n weights of the Gauss-Legendre rule on [-1, 1], for n up to 10^7.
int wigner_gauss_legendre(size_t n,
                          double *nodes,
                          size_t nodes_length,
                          double *weights,
                          size_t weights_length);

// The same in single precision.
int wigner_gauss_legendre_f32(size_t n,
                              float *nodes,
                              size_t nodes_length,
                              float *weights,
                              size_t weights_length);

// The transform between f = sum of c^j_mk D^j_mk, as values[phi][theta][psi], and its matrices c^j for the
// spins up to j_max. It keeps the options.
int wigner_so3_new(int32_t twice_j_max, const struct wigner_options *options, wigner_so3 **so3);

// Frees a handle.
void wigner_so3_free(wigner_so3 *so3);

// 2 j_max + 1, and the number of angles in phi, which is also that in psi, and in theta.
int wigner_so3_shape(const wigner_so3 *so3, size_t *side, size_t *azimuths, size_t *rings);

// The mesh: the azimuths of phi and psi, the angles theta, and for each theta the weight of each of its
// points. Over the whole mesh the weights add up to 8 pi^2.
int wigner_so3_mesh(const wigner_so3 *so3,
                    double *azimuths,
                    size_t azimuths_length,
                    double *theta,
                    size_t theta_length,
                    double *weights,
                    size_t weights_length);

// From the matrices to the values.
int wigner_so3_synthesis(const wigner_so3 *so3,
                         const wigner_complex *matrices,
                         size_t matrices_length,
                         wigner_complex *values,
                         size_t values_length);

// From the values to the matrices.
int wigner_so3_analysis(const wigner_so3 *so3,
                        const wigner_complex *values,
                        size_t values_length,
                        wigner_complex *matrices,
                        size_t matrices_length);

// From the matrices to the real part of the values, at half the cost.
int wigner_so3_synthesis_real(const wigner_so3 *so3,
                              const wigner_complex *matrices,
                              size_t matrices_length,
                              double *values,
                              size_t values_length);

// From real values to the matrices, at half the cost.
int wigner_so3_analysis_real(const wigner_so3 *so3,
                             const double *values,
                             size_t values_length,
                             wigner_complex *matrices,
                             size_t matrices_length);

// One value of d, by the default method.
int wigner_small_d(int32_t twice_j, int32_t twice_m, int32_t twice_k, double theta, double *d);

// The same in single precision.
int wigner_small_d_f32(int32_t twice_j, int32_t twice_m, int32_t twice_k, float theta, float *d);

// One value of D, by the default method.
int wigner_big_d(int32_t twice_j,
                 int32_t twice_m,
                 int32_t twice_k,
                 double phi,
                 double theta,
                 double psi,
                 wigner_complex *d);

// The same in single precision.
int wigner_big_d_f32(int32_t twice_j,
                     int32_t twice_m,
                     int32_t twice_k,
                     float phi,
                     float theta,
                     float psi,
                     wigner_complex_f32 *d);

// d at each angle, by any method.
int wigner_small_d_values(int32_t twice_j,
                          int32_t twice_m,
                          int32_t twice_k,
                          const double *theta,
                          size_t theta_length,
                          double *d,
                          size_t d_length,
                          const struct wigner_options *options);

// The same in single precision.
int wigner_small_d_values_f32(int32_t twice_j,
                              int32_t twice_m,
                              int32_t twice_k,
                              const float *theta,
                              size_t theta_length,
                              float *d,
                              size_t d_length,
                              const struct wigner_options *options);

// D at each rotation, by any method. `form` is WIGNER_EULER, WIGNER_QUATERNION or WIGNER_MATRIX.
int wigner_big_d_values(int32_t twice_j,
                        int32_t twice_m,
                        int32_t twice_k,
                        int32_t form,
                        const double *rotations,
                        size_t rotations_length,
                        wigner_complex *d,
                        size_t d_length,
                        const struct wigner_options *options);

// d for every j from max(|m|, |k|) to j_max.
int wigner_small_d_range(int32_t twice_j_max,
                         int32_t twice_m,
                         int32_t twice_k,
                         double theta,
                         double *d,
                         size_t d_length,
                         const struct wigner_options *options);

// The same in single precision.
int wigner_small_d_range_f32(int32_t twice_j_max,
                             int32_t twice_m,
                             int32_t twice_k,
                             float theta,
                             float *d,
                             size_t d_length,
                             const struct wigner_options *options);

// The derivative of d in theta, of `order` 1 or 2.
int wigner_small_d_derivative(int32_t twice_j,
                              int32_t twice_m,
                              int32_t twice_k,
                              double theta,
                              int32_t order,
                              double *d);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* WIGNER_H */
