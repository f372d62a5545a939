! Generated from templates/matrices.fypp: change that, and run generate.
! Whole matrices, plans for them, and the cross-check.
module wigner_matrices
  use, intrinsic :: iso_c_binding
  use wigner_base
  use wigner_plans
  implicit none
  private
  public :: small_d_matrix, big_d_matrix, small_d_matrices, big_d_matrices, small_d_derivative_matrix, &
      big_d_derivative_matrices, cross_check, cross_check_report, wigner_plan

  ! Keeps the set-up of one spin, and its options. Threads may share it.
  type, extends(handle) :: wigner_plan
  contains
    procedure :: init => plan_init
    procedure :: small_d_matrix => plan_small_d_matrix, big_d_matrix => plan_big_d_matrix
    procedure :: small_d_values => plan_small_d_values
  end type

  type, bind(c) :: cross_check_report
    real(c_double) :: max_error, rms_error, budget_used
    ! within_budget is 1 or 0.
    integer(c_int32_t) :: worst_twice_m, worst_twice_k, within_budget
  end type

  interface small_d_matrix
    module procedure small_d_matrix_double, small_d_matrix_single, small_d_matrix_quad
  end interface
  interface big_d_matrix
    module procedure big_d_matrix_double, big_d_matrix_single, big_d_matrix_quad
  end interface
  interface small_d_matrices
    module procedure small_d_matrices_double, small_d_matrices_single
  end interface
  interface big_d_matrices
    module procedure big_d_matrices_double, big_d_matrices_single
  end interface
  interface cross_check
    module procedure cross_check_double, cross_check_single
  end interface

  interface
    integer(c_int) function wigner_small_d_matrix(j, theta, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j
      real(c_double), value :: theta
      real(c_double), intent(inout) :: d(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_small_d_matrices(j, theta, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j
      real(c_double), value :: theta
      real(c_double), intent(inout) :: d(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_big_d_matrix(j, phi, theta, psi, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j
      real(c_double), value :: phi, theta, psi
      complex(c_double_complex), intent(inout) :: d(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_big_d_matrices(j, phi, theta, psi, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j
      real(c_double), value :: phi, theta, psi
      complex(c_double_complex), intent(inout) :: d(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_small_d_matrix_f32(j, theta, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j
      real(c_float), value :: theta
      real(c_float), intent(inout) :: d(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_small_d_matrices_f32(j, theta, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j
      real(c_float), value :: theta
      real(c_float), intent(inout) :: d(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_big_d_matrix_f32(j, phi, theta, psi, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j
      real(c_float), value :: phi, theta, psi
      complex(c_float_complex), intent(inout) :: d(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_big_d_matrices_f32(j, phi, theta, psi, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j
      real(c_float), value :: phi, theta, psi
      complex(c_float_complex), intent(inout) :: d(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_small_d_matrix_dd(j, theta, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j
      type(pair), value :: theta
      type(pair), intent(inout) :: d(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_big_d_matrix_dd(j, phi, theta, psi, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j
      type(pair), value :: phi, theta, psi
      type(complex_pair), intent(inout) :: d(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_cross_check(j, theta, report, chosen) bind(c)
      import
      integer(c_int32_t), value :: j
      real(c_double), value :: theta
      type(cross_check_report), intent(inout) :: report
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_cross_check_f32(j, theta, report, chosen) bind(c)
      import
      integer(c_int32_t), value :: j
      real(c_float), value :: theta
      type(cross_check_report), intent(inout) :: report
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_small_d_derivative_matrix(j, theta, order, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j
      real(c_double), value :: theta
      integer(c_int32_t), value :: order
      real(c_double), intent(inout) :: d(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_big_d_derivative_matrices(j, phi, theta, psi, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j
      real(c_double), value :: phi, theta, psi
      complex(c_double_complex), intent(inout) :: d(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_plan_small_d_values(plan, m, k, theta, angles, d, length) bind(c)
      import
      type(c_ptr), value :: plan
      integer(c_int32_t), value :: m, k
      real(c_double), intent(in) :: theta(*)
      integer(c_size_t), value :: angles
      real(c_double), intent(inout) :: d(*)
      integer(c_size_t), value :: length
    end function
    integer(c_int) function wigner_plan_small_d_matrix(plan, theta, d, length) bind(c)
      import
      type(c_ptr), value :: plan
      real(c_double), value :: theta
      real(c_double), intent(inout) :: d(*)
      integer(c_size_t), value :: length
    end function
    integer(c_int) function wigner_plan_big_d_matrix(plan, phi, theta, psi, d, length) bind(c)
      import
      type(c_ptr), value :: plan
      real(c_double), value :: phi, theta, psi
      complex(c_double_complex), intent(inout) :: d(*)
      integer(c_size_t), value :: length
    end function
    integer(c_int) function wigner_plan_dimension(plan, side) bind(c)
      import
      type(c_ptr), value :: plan
      integer(c_size_t), intent(out) :: side
    end function
  end interface

contains

  ! d(m, k) is row m and column k, whatever the lower bounds.
  subroutine small_d_matrix_double(j, theta, d, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j
    real(c_double), intent(in) :: theta
    real(c_double), intent(inout) :: d(:, :)
    integer(c_int32_t) :: twice_j
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j", j, twice_j)
    if (twice_j >= 0) call it%require_shape("d", shape(d, c_size_t), [integer(c_size_t) :: twice_j + 1, &
        twice_j + 1])
    if (it%ok()) call it%take(wigner_small_d_matrix(twice_j, theta, d, size(d, kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! d(m, k, i) for the i-th spin of 0, 1, ... j_max or 1/2, 3/2, ... j_max, and zero where |m| or |k| exceeds it.
  subroutine small_d_matrices_double(j_max, theta, d, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j_max
    real(c_double), intent(in) :: theta
    real(c_double), intent(inout) :: d(:, :, :)
    integer(c_int32_t) :: twice_j_max
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j_max", j_max, twice_j_max)
    if (twice_j_max >= 0) call it%require_shape("d", shape(d, c_size_t), [integer(c_size_t) :: twice_j_max + &
        1, twice_j_max + 1, twice_j_max/2 + 1])
    if (it%ok()) call it%take(wigner_small_d_matrices(twice_j_max, theta, d, size(d, kind=c_size_t), &
        it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! d(m, k) is row m and column k, whatever the lower bounds.
  subroutine big_d_matrix_double(j, phi, theta, psi, d, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j
    real(c_double), intent(in) :: phi, theta, psi
    complex(c_double_complex), intent(inout) :: d(:, :)
    integer(c_int32_t) :: twice_j
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j", j, twice_j)
    if (twice_j >= 0) call it%require_shape("d", shape(d, c_size_t), [integer(c_size_t) :: twice_j + 1, &
        twice_j + 1])
    if (it%ok()) call it%take(wigner_big_d_matrix(twice_j, phi, theta, psi, d, size(d, kind=c_size_t), &
        it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! d(m, k, i) for the i-th spin of 0, 1, ... j_max or 1/2, 3/2, ... j_max, and zero where |m| or |k| exceeds it.
  subroutine big_d_matrices_double(j_max, phi, theta, psi, d, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j_max
    real(c_double), intent(in) :: phi, theta, psi
    complex(c_double_complex), intent(inout) :: d(:, :, :)
    integer(c_int32_t) :: twice_j_max
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j_max", j_max, twice_j_max)
    if (twice_j_max >= 0) call it%require_shape("d", shape(d, c_size_t), [integer(c_size_t) :: twice_j_max + &
        1, twice_j_max + 1, twice_j_max/2 + 1])
    if (it%ok()) call it%take(wigner_big_d_matrices(twice_j_max, phi, theta, psi, d, size(d, kind=c_size_t), &
        it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! d(m, k) is row m and column k, whatever the lower bounds.
  subroutine small_d_matrix_single(j, theta, d, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j
    real(c_float), intent(in) :: theta
    real(c_float), intent(inout) :: d(:, :)
    integer(c_int32_t) :: twice_j
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j", j, twice_j)
    if (twice_j >= 0) call it%require_shape("d", shape(d, c_size_t), [integer(c_size_t) :: twice_j + 1, &
        twice_j + 1])
    if (it%ok()) call it%take(wigner_small_d_matrix_f32(twice_j, theta, d, size(d, kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! d(m, k, i) for the i-th spin of 0, 1, ... j_max or 1/2, 3/2, ... j_max, and zero where |m| or |k| exceeds it.
  subroutine small_d_matrices_single(j_max, theta, d, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j_max
    real(c_float), intent(in) :: theta
    real(c_float), intent(inout) :: d(:, :, :)
    integer(c_int32_t) :: twice_j_max
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j_max", j_max, twice_j_max)
    if (twice_j_max >= 0) call it%require_shape("d", shape(d, c_size_t), [integer(c_size_t) :: twice_j_max + &
        1, twice_j_max + 1, twice_j_max/2 + 1])
    if (it%ok()) call it%take(wigner_small_d_matrices_f32(twice_j_max, theta, d, size(d, kind=c_size_t), &
        it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! d(m, k) is row m and column k, whatever the lower bounds.
  subroutine big_d_matrix_single(j, phi, theta, psi, d, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j
    real(c_float), intent(in) :: phi, theta, psi
    complex(c_float_complex), intent(inout) :: d(:, :)
    integer(c_int32_t) :: twice_j
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j", j, twice_j)
    if (twice_j >= 0) call it%require_shape("d", shape(d, c_size_t), [integer(c_size_t) :: twice_j + 1, &
        twice_j + 1])
    if (it%ok()) call it%take(wigner_big_d_matrix_f32(twice_j, phi, theta, psi, d, size(d, kind=c_size_t), &
        it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! d(m, k, i) for the i-th spin of 0, 1, ... j_max or 1/2, 3/2, ... j_max, and zero where |m| or |k| exceeds it.
  subroutine big_d_matrices_single(j_max, phi, theta, psi, d, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j_max
    real(c_float), intent(in) :: phi, theta, psi
    complex(c_float_complex), intent(inout) :: d(:, :, :)
    integer(c_int32_t) :: twice_j_max
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j_max", j_max, twice_j_max)
    if (twice_j_max >= 0) call it%require_shape("d", shape(d, c_size_t), [integer(c_size_t) :: twice_j_max + &
        1, twice_j_max + 1, twice_j_max/2 + 1])
    if (it%ok()) call it%take(wigner_big_d_matrices_f32(twice_j_max, phi, theta, psi, d, size(d, &
        kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! d(m, k) is row m and column k, whatever the lower bounds.
  subroutine small_d_matrix_quad(j, theta, d, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j
    real(quad), intent(in) :: theta
    real(quad), intent(inout) :: d(:, :)
    integer(c_int32_t) :: twice_j
    type(pair), allocatable :: pairs(:, :)
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j", j, twice_j)
    if (twice_j >= 0) call it%require_shape("d", shape(d, c_size_t), [integer(c_size_t) :: twice_j + 1, &
        twice_j + 1])
    allocate (pairs(size(d, 1), size(d, 2)))
    if (it%ok()) call it%take(wigner_small_d_matrix_dd(twice_j, split(theta), pairs, size(d, kind=c_size_t), &
        it%chosen))
    if (it%ok()) d = joined(pairs)
    call it%finish(stat, errmsg)
  end subroutine

  ! d(m, k) is row m and column k, whatever the lower bounds.
  subroutine big_d_matrix_quad(j, phi, theta, psi, d, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j
    real(quad), intent(in) :: phi, theta, psi
    complex(quad), intent(inout) :: d(:, :)
    integer(c_int32_t) :: twice_j
    type(complex_pair), allocatable :: pairs(:, :)
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j", j, twice_j)
    if (twice_j >= 0) call it%require_shape("d", shape(d, c_size_t), [integer(c_size_t) :: twice_j + 1, &
        twice_j + 1])
    allocate (pairs(size(d, 1), size(d, 2)))
    if (it%ok()) call it%take(wigner_big_d_matrix_dd(twice_j, split(phi), split(theta), split(psi), pairs, &
        size(d, kind=c_size_t), it%chosen))
    if (it%ok()) d = joined(pairs)
    call it%finish(stat, errmsg)
  end subroutine

  ! The derivative in theta, of order 1 or 2.
  subroutine small_d_derivative_matrix(j, theta, order, d, threads, stat, errmsg)
    class(*), intent(in) :: j, order
    real(c_double), intent(in) :: theta
    real(c_double), intent(inout) :: d(:, :)
    integer(c_int32_t) :: twice_j, degree
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(threads=threads)
    call it%double("j", j, twice_j)
    call it%whole("order", order, 1, degree)
    if (twice_j >= 0) call it%require_shape("d", shape(d, c_size_t), [integer(c_size_t) :: twice_j + 1, &
        twice_j + 1])
    if (it%ok()) call it%take(wigner_small_d_derivative_matrix(twice_j, theta, degree, d, size(d, &
        kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! d(:, :, a) is -i J_a D, for a = x, y, z.
  subroutine big_d_derivative_matrices(j, phi, theta, psi, d, stat, errmsg)
    class(*), intent(in) :: j
    real(c_double), intent(in) :: phi, theta, psi
    complex(c_double_complex), intent(inout) :: d(:, :, :)
    integer(c_int32_t) :: twice_j
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%double("j", j, twice_j)
    if (twice_j >= 0) call it%require_shape("d", shape(d, c_size_t), [integer(c_size_t) :: twice_j + 1, &
        twice_j + 1, 3])
    if (it%ok()) call it%take(wigner_big_d_derivative_matrices(twice_j, phi, theta, psi, d, size(d, &
        kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! Checks the matrix d^j, in the precision of theta, against double-double.
  subroutine cross_check_double(j, theta, report, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j
    real(c_double), intent(in) :: theta
    type(cross_check_report), intent(inout) :: report
    integer(c_int32_t) :: twice_j
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j", j, twice_j)
    if (it%ok()) call it%take(wigner_cross_check(twice_j, theta, report, it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! Checks the matrix d^j, in the precision of theta, against double-double.
  subroutine cross_check_single(j, theta, report, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j
    real(c_float), intent(in) :: theta
    type(cross_check_report), intent(inout) :: report
    integer(c_int32_t) :: twice_j
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j", j, twice_j)
    if (it%ok()) call it%take(wigner_cross_check_f32(twice_j, theta, report, it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine plan_init(self, j, method, rounded, zero_outside, threads, stat, errmsg)
    class(wigner_plan), intent(inout) :: self
    class(*), intent(in) :: j
    integer(c_int32_t) :: twice_j
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, zero_outside=zero_outside, threads=threads)
    call it%double("j", j, twice_j)
    call set_up(self, it, "plan", [twice_j])
    call it%finish(stat, errmsg)
  end subroutine

  subroutine plan_small_d_values(self, m, k, theta, d, stat, errmsg)
    class(wigner_plan), intent(in) :: self
    class(*), intent(in) :: m, k
    real(c_double), intent(in) :: theta(:)
    real(c_double), intent(inout) :: d(:)
    integer(c_int32_t) :: twice_m, twice_k
    type(c_ptr) :: plan
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%double("m", m, twice_m)
    call it%double("k", k, twice_k)
    call it%require_shape("d", shape(d, c_size_t), shape(theta, c_size_t))
    call open_plan(self, it, plan)
    if (it%ok()) call it%take(wigner_plan_small_d_values(plan, twice_m, twice_k, theta, size(theta, &
        kind=c_size_t), d, size(d, kind=c_size_t)))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine plan_small_d_matrix(self, theta, d, stat, errmsg)
    class(wigner_plan), intent(in) :: self
    real(c_double), intent(in) :: theta
    real(c_double), intent(inout) :: d(:, :)
    integer(c_size_t) :: side
    type(c_ptr) :: plan
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call open_plan(self, it, plan)
    if (it%ok()) call it%take(wigner_plan_dimension(plan, side))
    if (it%ok()) call it%require_shape("d", shape(d, c_size_t), [side, side])
    if (it%ok()) call it%take(wigner_plan_small_d_matrix(plan, theta, d, size(d, kind=c_size_t)))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine plan_big_d_matrix(self, phi, theta, psi, d, stat, errmsg)
    class(wigner_plan), intent(in) :: self
    real(c_double), intent(in) :: phi, theta, psi
    complex(c_double_complex), intent(inout) :: d(:, :)
    integer(c_size_t) :: side
    type(c_ptr) :: plan
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call open_plan(self, it, plan)
    if (it%ok()) call it%take(wigner_plan_dimension(plan, side))
    if (it%ok()) call it%require_shape("d", shape(d, c_size_t), [side, side])
    if (it%ok()) call it%take(wigner_plan_big_d_matrix(plan, phi, theta, psi, d, size(d, kind=c_size_t)))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

end module
