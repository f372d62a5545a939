! Generated from templates/sums.fypp: change that, and run generate.
! Sums over j, and Gauss-Legendre rules.
module wigner_sums
  use, intrinsic :: iso_c_binding
  use wigner_base
  implicit none
  private
  public :: small_d_series, small_d_moments, gauss_legendre

  interface small_d_series
    module procedure series_real, series_complex
  end interface
  interface small_d_moments
    module procedure moments_real, moments_complex
  end interface
  interface gauss_legendre
    module procedure rule_double, rule_single
  end interface

  interface
    integer(c_int) function wigner_small_d_series(j, m, k, given, numbers, theta, angles, out, length, &
        chosen) bind(c)
      import
      integer(c_int32_t), value :: j, m, k
      real(c_double), intent(in) :: given(*)
      integer(c_size_t), value :: numbers
      real(c_double), intent(in) :: theta(*)
      integer(c_size_t), value :: angles
      real(c_double), intent(inout) :: out(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_small_d_moments(j, m, k, given, numbers, theta, angles, out, length, &
        chosen) bind(c)
      import
      integer(c_int32_t), value :: j, m, k
      real(c_double), intent(in) :: given(*)
      integer(c_size_t), value :: numbers
      real(c_double), intent(in) :: theta(*)
      integer(c_size_t), value :: angles
      real(c_double), intent(inout) :: out(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_small_d_series_complex(j, m, k, given, numbers, theta, angles, out, &
        length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j, m, k
      complex(c_double_complex), intent(in) :: given(*)
      integer(c_size_t), value :: numbers
      real(c_double), intent(in) :: theta(*)
      integer(c_size_t), value :: angles
      complex(c_double_complex), intent(inout) :: out(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_small_d_moments_complex(j, m, k, given, numbers, theta, angles, out, &
        length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j, m, k
      complex(c_double_complex), intent(in) :: given(*)
      integer(c_size_t), value :: numbers
      real(c_double), intent(in) :: theta(*)
      integer(c_size_t), value :: angles
      complex(c_double_complex), intent(inout) :: out(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_gauss_legendre(n, nodes, nodes_length, weights, weights_length) bind(c)
      import
      integer(c_size_t), value :: n
      real(c_double), intent(inout) :: nodes(*)
      integer(c_size_t), value :: nodes_length
      real(c_double), intent(inout) :: weights(*)
      integer(c_size_t), value :: weights_length
    end function
    integer(c_int) function wigner_gauss_legendre_f32(n, nodes, nodes_length, weights, weights_length) bind(c)
      import
      integer(c_size_t), value :: n
      real(c_float), intent(inout) :: nodes(*)
      integer(c_size_t), value :: nodes_length
      real(c_float), intent(inout) :: weights(*)
      integer(c_size_t), value :: weights_length
    end function
  end interface

contains

  ! The sum over j of c(j) d^j_mk at each angle, for j from max(|m|, |k|) in steps of 1.
  subroutine series_real(c, m, k, theta, values, threads, stat, errmsg)
    real(c_double), intent(in) :: c(:)
    class(*), intent(in) :: m, k
    real(c_double), intent(in) :: theta(:)
    real(c_double), intent(inout) :: values(:)
    integer(c_int32_t) :: twice_j_max, twice_m, twice_k
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(threads=threads)
    call it%double("m", m, twice_m)
    call it%double("k", k, twice_k)
    if (size(c, kind=c_size_t) == 0) call it%refuse(wigner_error_length, &
        "c is empty: a series needs at least one coefficient")
    call it%double("j_max", max(abs(twice_m), abs(twice_k))/2.0_c_double + (size(c, kind=c_size_t) - 1), &
        twice_j_max)
    call it%require_shape("values", shape(values, c_size_t), shape(theta, c_size_t))
    if (it%ok()) call it%take(wigner_small_d_series(twice_j_max, twice_m, twice_k, c, size(c, &
        kind=c_size_t), theta, size(theta, kind=c_size_t), values, size(values, kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! The sum over i of v(i) d^j_mk(theta(i)), for j = max(|m|, |k|) ... j_max.
  subroutine moments_real(v, j_max, m, k, theta, moments, threads, stat, errmsg)
    real(c_double), intent(in) :: v(:)
    class(*), intent(in) :: j_max, m, k
    real(c_double), intent(in) :: theta(:)
    real(c_double), intent(inout) :: moments(:)
    integer(c_int32_t) :: twice_j_max, twice_m, twice_k
    integer(c_size_t) :: terms
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(threads=threads)
    call it%double("j_max", j_max, twice_j_max)
    call it%double("m", m, twice_m)
    call it%double("k", k, twice_k)
    call it%require_shape("v", shape(v, c_size_t), shape(theta, c_size_t))
    terms = (twice_j_max - max(abs(twice_m), abs(twice_k)))/2 + 1
    if (terms > 0) call it%require_shape("moments", shape(moments, c_size_t), [terms])
    if (it%ok()) call it%take(wigner_small_d_moments(twice_j_max, twice_m, twice_k, v, size(v, &
        kind=c_size_t), theta, size(theta, kind=c_size_t), moments, size(moments, kind=c_size_t), &
        it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! The sum over j of c(j) d^j_mk at each angle, for j from max(|m|, |k|) in steps of 1.
  subroutine series_complex(c, m, k, theta, values, threads, stat, errmsg)
    complex(c_double_complex), intent(in) :: c(:)
    class(*), intent(in) :: m, k
    real(c_double), intent(in) :: theta(:)
    complex(c_double_complex), intent(inout) :: values(:)
    integer(c_int32_t) :: twice_j_max, twice_m, twice_k
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(threads=threads)
    call it%double("m", m, twice_m)
    call it%double("k", k, twice_k)
    if (size(c, kind=c_size_t) == 0) call it%refuse(wigner_error_length, &
        "c is empty: a series needs at least one coefficient")
    call it%double("j_max", max(abs(twice_m), abs(twice_k))/2.0_c_double + (size(c, kind=c_size_t) - 1), &
        twice_j_max)
    call it%require_shape("values", shape(values, c_size_t), shape(theta, c_size_t))
    if (it%ok()) call it%take(wigner_small_d_series_complex(twice_j_max, twice_m, twice_k, c, size(c, &
        kind=c_size_t), theta, size(theta, kind=c_size_t), values, size(values, kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! The sum over i of v(i) d^j_mk(theta(i)), for j = max(|m|, |k|) ... j_max.
  subroutine moments_complex(v, j_max, m, k, theta, moments, threads, stat, errmsg)
    complex(c_double_complex), intent(in) :: v(:)
    class(*), intent(in) :: j_max, m, k
    real(c_double), intent(in) :: theta(:)
    complex(c_double_complex), intent(inout) :: moments(:)
    integer(c_int32_t) :: twice_j_max, twice_m, twice_k
    integer(c_size_t) :: terms
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(threads=threads)
    call it%double("j_max", j_max, twice_j_max)
    call it%double("m", m, twice_m)
    call it%double("k", k, twice_k)
    call it%require_shape("v", shape(v, c_size_t), shape(theta, c_size_t))
    terms = (twice_j_max - max(abs(twice_m), abs(twice_k)))/2 + 1
    if (terms > 0) call it%require_shape("moments", shape(moments, c_size_t), [terms])
    if (it%ok()) call it%take(wigner_small_d_moments_complex(twice_j_max, twice_m, twice_k, v, size(v, &
        kind=c_size_t), theta, size(theta, kind=c_size_t), moments, size(moments, kind=c_size_t), &
        it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! The Gauss-Legendre rule on [-1, 1] with as many points as the arrays have.
  subroutine rule_double(nodes, weights, stat, errmsg)
    real(c_double), intent(inout) :: nodes(:), weights(:)
    integer(c_size_t) :: n
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%require_shape("weights", shape(weights, c_size_t), shape(nodes, c_size_t))
    n = size(nodes, kind=c_size_t)
    if (it%ok()) call it%take(wigner_gauss_legendre(n, nodes, n, weights, n))
    call it%finish(stat, errmsg)
  end subroutine

  ! The Gauss-Legendre rule on [-1, 1] with as many points as the arrays have.
  subroutine rule_single(nodes, weights, stat, errmsg)
    real(c_float), intent(inout) :: nodes(:), weights(:)
    integer(c_size_t) :: n
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%require_shape("weights", shape(weights, c_size_t), shape(nodes, c_size_t))
    n = size(nodes, kind=c_size_t)
    if (it%ok()) call it%take(wigner_gauss_legendre_f32(n, nodes, n, weights, n))
    call it%finish(stat, errmsg)
  end subroutine

end module
