! Whole matrices, plans for them, and the cross-check.
module wigner_matrices
  use, intrinsic :: iso_c_binding
  use wigner_base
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
    module procedure small_d_matrix_double, small_d_matrix_single
  end interface
  interface big_d_matrix
    module procedure big_d_matrix_double, big_d_matrix_single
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

    integer(c_int) function wigner_small_d_matrix_f32(j, theta, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j
      real(c_float), value :: theta
      real(c_float), intent(inout) :: d(*)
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

    integer(c_int) function wigner_big_d_matrix_f32(j, phi, theta, psi, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j
      real(c_float), value :: phi, theta, psi
      complex(c_float_complex), intent(inout) :: d(*)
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

    integer(c_int) function wigner_small_d_matrices_f32(j, theta, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j
      real(c_float), value :: theta
      real(c_float), intent(inout) :: d(*)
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

    integer(c_int) function wigner_big_d_matrices_f32(j, phi, theta, psi, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j
      real(c_float), value :: phi, theta, psi
      complex(c_float_complex), intent(inout) :: d(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function

    integer(c_int) function wigner_small_d_derivative_matrix(j, theta, order, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j, order
      real(c_double), value :: theta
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

    integer(c_int) function wigner_plan_new(j, chosen, plan) bind(c)
      import
      integer(c_int32_t), value :: j
      type(options), intent(in) :: chosen
      type(c_ptr), intent(inout) :: plan
    end function

    integer(c_int) function wigner_plan_small_d_values(plan, m, k, theta, angles, d, length) bind(c)
      import
      type(c_ptr), value :: plan
      integer(c_int32_t), value :: m, k
      real(c_double), intent(in) :: theta(*)
      integer(c_size_t), value :: angles, length
      real(c_double), intent(inout) :: d(*)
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
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_j
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j", j, twice_j)
    if (twice_j >= 0) call it%require_shape("d", shape(d), [twice_j + 1, twice_j + 1])
    if (it%ok()) call it%take(wigner_small_d_matrix(twice_j, theta, d, size(d, kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine small_d_matrix_single(j, theta, d, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j
    real(c_float), intent(in) :: theta
    real(c_float), intent(inout) :: d(:, :)
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_j
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j", j, twice_j)
    if (twice_j >= 0) call it%require_shape("d", shape(d), [twice_j + 1, twice_j + 1])
    if (it%ok()) call it%take(wigner_small_d_matrix_f32(twice_j, theta, d, size(d, kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine big_d_matrix_double(j, phi, theta, psi, d, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j
    real(c_double), intent(in) :: phi, theta, psi
    complex(c_double_complex), intent(inout) :: d(:, :)
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_j
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j", j, twice_j)
    if (twice_j >= 0) call it%require_shape("d", shape(d), [twice_j + 1, twice_j + 1])
    if (it%ok()) call it%take(wigner_big_d_matrix(twice_j, phi, theta, psi, d, size(d, kind=c_size_t), &
        it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine big_d_matrix_single(j, phi, theta, psi, d, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j
    real(c_float), intent(in) :: phi, theta, psi
    complex(c_float_complex), intent(inout) :: d(:, :)
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_j
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j", j, twice_j)
    if (twice_j >= 0) call it%require_shape("d", shape(d), [twice_j + 1, twice_j + 1])
    if (it%ok()) call it%take(wigner_big_d_matrix_f32(twice_j, phi, theta, psi, d, size(d, kind=c_size_t), &
        it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! d(m, k, i) for the i-th spin of 0, 1, ... j_max or 1/2, 3/2, ... j_max, and zero where |m| or |k| exceeds it.
  subroutine small_d_matrices_double(j_max, theta, d, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j_max
    real(c_double), intent(in) :: theta
    real(c_double), intent(inout) :: d(:, :, :)
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_j_max
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j_max", j_max, twice_j_max)
    if (twice_j_max >= 0) call it%require_shape("d", shape(d), [twice_j_max + 1, twice_j_max + 1, &
        twice_j_max/2 + 1])
    if (it%ok()) call it%take(wigner_small_d_matrices(twice_j_max, theta, d, size(d, kind=c_size_t), &
        it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine small_d_matrices_single(j_max, theta, d, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j_max
    real(c_float), intent(in) :: theta
    real(c_float), intent(inout) :: d(:, :, :)
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_j_max
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j_max", j_max, twice_j_max)
    if (twice_j_max >= 0) call it%require_shape("d", shape(d), [twice_j_max + 1, twice_j_max + 1, &
        twice_j_max/2 + 1])
    if (it%ok()) call it%take(wigner_small_d_matrices_f32(twice_j_max, theta, d, size(d, kind=c_size_t), &
        it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine big_d_matrices_double(j_max, phi, theta, psi, d, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j_max
    real(c_double), intent(in) :: phi, theta, psi
    complex(c_double_complex), intent(inout) :: d(:, :, :)
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_j_max
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j_max", j_max, twice_j_max)
    if (twice_j_max >= 0) call it%require_shape("d", shape(d), [twice_j_max + 1, twice_j_max + 1, &
        twice_j_max/2 + 1])
    if (it%ok()) call it%take(wigner_big_d_matrices(twice_j_max, phi, theta, psi, d, size(d, &
        kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine big_d_matrices_single(j_max, phi, theta, psi, d, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j_max
    real(c_float), intent(in) :: phi, theta, psi
    complex(c_float_complex), intent(inout) :: d(:, :, :)
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_j_max
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j_max", j_max, twice_j_max)
    if (twice_j_max >= 0) call it%require_shape("d", shape(d), [twice_j_max + 1, twice_j_max + 1, &
        twice_j_max/2 + 1])
    if (it%ok()) call it%take(wigner_big_d_matrices_f32(twice_j_max, phi, theta, psi, d, size(d, &
        kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! The derivative in theta, of order 1 or 2.
  subroutine small_d_derivative_matrix(j, theta, order, d, threads, stat, errmsg)
    class(*), intent(in) :: j
    real(c_double), intent(in) :: theta
    integer, intent(in) :: order
    real(c_double), intent(inout) :: d(:, :)
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_j
    type(outcome) :: it

    call it%choose(threads=threads)
    call it%double("j", j, twice_j)
    if (twice_j >= 0) call it%require_shape("d", shape(d), [twice_j + 1, twice_j + 1])
    if (it%ok()) call it%take(wigner_small_d_derivative_matrix(twice_j, theta, order, d, size(d, &
        kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! d(:, :, a) is -i J_a D, for a = x, y, z.
  subroutine big_d_derivative_matrices(j, phi, theta, psi, d, stat, errmsg)
    class(*), intent(in) :: j
    real(c_double), intent(in) :: phi, theta, psi
    complex(c_double_complex), intent(inout) :: d(:, :, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_j
    type(outcome) :: it

    call it%double("j", j, twice_j)
    if (twice_j >= 0) call it%require_shape("d", shape(d), [twice_j + 1, twice_j + 1, 3])
    if (it%ok()) call it%take(wigner_big_d_derivative_matrices(twice_j, phi, theta, psi, d, size(d, &
        kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! Checks the matrix d^j, in the precision of theta, against double-double.
  subroutine cross_check_double(j, theta, report, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j
    real(c_double), intent(in) :: theta
    type(cross_check_report), intent(inout) :: report
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_j
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j", j, twice_j)
    if (it%ok()) call it%take(wigner_cross_check(twice_j, theta, report, it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine cross_check_single(j, theta, report, method, rounded, threads, stat, errmsg)
    class(*), intent(in) :: j
    real(c_float), intent(in) :: theta
    type(cross_check_report), intent(inout) :: report
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_j
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, threads=threads)
    call it%double("j", j, twice_j)
    if (it%ok()) call it%take(wigner_cross_check_f32(twice_j, theta, report, it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine plan_init(self, j, method, rounded, zero_outside, threads, stat, errmsg)
    class(wigner_plan), intent(inout) :: self
    class(*), intent(in) :: j
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded
    logical, intent(in), optional :: zero_outside
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_j
    type(c_ptr) :: made
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, zero_outside=zero_outside, threads=threads)
    call it%double("j", j, twice_j)
    made = c_null_ptr
    if (it%ok()) call it%take(wigner_plan_new(twice_j, it%chosen, made))
    if (it%ok()) call self%free(made)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine plan_small_d_values(self, m, k, theta, d, stat, errmsg)
    class(wigner_plan), intent(in) :: self
    class(*), intent(in) :: m, k
    real(c_double), intent(in) :: theta(:)
    real(c_double), intent(inout) :: d(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_m, twice_k
    type(outcome) :: it

    call it%double("m", m, twice_m)
    call it%double("k", k, twice_k)
    call it%require_shape("d", shape(d), shape(theta))
    if (it%ok()) call it%take(wigner_plan_small_d_values(self%pointer, twice_m, twice_k, theta, size(theta, &
        kind=c_size_t), d, size(d, kind=c_size_t)))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine plan_small_d_matrix(self, theta, d, stat, errmsg)
    class(wigner_plan), intent(in) :: self
    real(c_double), intent(in) :: theta
    real(c_double), intent(inout) :: d(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: side
    type(outcome) :: it

    call it%take(wigner_plan_dimension(self%pointer, side))
    if (it%ok()) call it%require_shape("d", shape(d), int([side, side]))
    if (it%ok()) call it%take(wigner_plan_small_d_matrix(self%pointer, theta, d, size(d, kind=c_size_t)))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine plan_big_d_matrix(self, phi, theta, psi, d, stat, errmsg)
    class(wigner_plan), intent(in) :: self
    real(c_double), intent(in) :: phi, theta, psi
    complex(c_double_complex), intent(inout) :: d(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: side
    type(outcome) :: it

    call it%take(wigner_plan_dimension(self%pointer, side))
    if (it%ok()) call it%require_shape("d", shape(d), int([side, side]))
    if (it%ok()) call it%take(wigner_plan_big_d_matrix(self%pointer, phi, theta, psi, d, size(d, &
        kind=c_size_t)))
    call it%finish(stat, errmsg)
  end subroutine

end module
