! Values of d and D.
module wigner_values
  use, intrinsic :: iso_c_binding
  use wigner_base
  implicit none
  private
  public :: small_d, big_d, small_d_twice, big_d_twice, small_d_derivative, small_d_values, big_d_values, &
      small_d_range

  interface small_d
    module procedure small_d_double, small_d_of_singles, small_d_of_integers, small_d_single
  end interface
  interface big_d
    module procedure big_d_double, big_d_of_singles, big_d_of_integers, big_d_single
  end interface
  interface small_d_twice
    module procedure small_d_twice_double, small_d_twice_single
  end interface
  interface big_d_twice
    module procedure big_d_twice_double, big_d_twice_single
  end interface
  interface small_d_derivative
    module procedure derivative_double, derivative_of_singles, derivative_of_integers
  end interface
  interface small_d_values
    module procedure values_double, values_single
  end interface
  interface small_d_range
    module procedure range_double, range_single
  end interface

  interface
    pure subroutine wigner_fortran_small_d(twice, theta, chosen, d, status) bind(c)
      import
      integer(c_int32_t), intent(in) :: twice(3)
      real(c_double), value :: theta
      type(options), intent(in), optional :: chosen
      real(c_double), intent(out) :: d
      integer(c_int), intent(out) :: status
    end subroutine

    pure subroutine wigner_fortran_big_d(twice, angles, chosen, d, status) bind(c)
      import
      integer(c_int32_t), intent(in) :: twice(3)
      real(c_double), intent(in) :: angles(3)
      type(options), intent(in), optional :: chosen
      complex(c_double_complex), intent(out) :: d
      integer(c_int), intent(out) :: status
    end subroutine

    integer(c_int) function wigner_small_d_values(j, m, k, theta, angles, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j, m, k
      real(c_double), intent(in) :: theta(*)
      integer(c_size_t), value :: angles, length
      real(c_double), intent(inout) :: d(*)
      type(options), intent(in) :: chosen
    end function

    integer(c_int) function wigner_small_d_range(j, m, k, theta, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j, m, k
      real(c_double), value :: theta
      real(c_double), intent(inout) :: d(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function

    pure subroutine wigner_fortran_small_d_f32(twice, theta, chosen, d, status) bind(c)
      import
      integer(c_int32_t), intent(in) :: twice(3)
      real(c_float), value :: theta
      type(options), intent(in), optional :: chosen
      real(c_float), intent(out) :: d
      integer(c_int), intent(out) :: status
    end subroutine

    pure subroutine wigner_fortran_big_d_f32(twice, angles, chosen, d, status) bind(c)
      import
      integer(c_int32_t), intent(in) :: twice(3)
      real(c_float), intent(in) :: angles(3)
      type(options), intent(in), optional :: chosen
      complex(c_float_complex), intent(out) :: d
      integer(c_int), intent(out) :: status
    end subroutine

    integer(c_int) function wigner_small_d_values_f32(j, m, k, theta, angles, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j, m, k
      real(c_float), intent(in) :: theta(*)
      integer(c_size_t), value :: angles, length
      real(c_float), intent(inout) :: d(*)
      type(options), intent(in) :: chosen
    end function

    integer(c_int) function wigner_small_d_range_f32(j, m, k, theta, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j, m, k
      real(c_float), value :: theta
      real(c_float), intent(inout) :: d(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function

    pure subroutine wigner_fortran_derivative(twice, theta, order, d, status) bind(c)
      import
      integer(c_int32_t), intent(in) :: twice(3)
      real(c_double), value :: theta
      integer(c_int32_t), value :: order
      real(c_double), intent(out) :: d
      integer(c_int), intent(out) :: status
    end subroutine

    integer(c_int) function wigner_big_d_values(j, m, k, form, rotations, numbers, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j, m, k, form
      real(c_double), intent(in) :: rotations(*)
      integer(c_size_t), value :: numbers, length
      complex(c_double_complex), intent(inout) :: d(*)
      type(options), intent(in) :: chosen
    end function
  end interface

contains

  pure type(options) function chosen(method, rounded, zero_outside)
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded, zero_outside
    type(outcome) :: it
    call it%choose(method, rounded, zero_outside)
    call it%finish()
    chosen = it%chosen
  end function

  elemental real(c_double) function small_d_twice_double(twice_j, twice_m, twice_k, theta, method, rounded, &
      zero_outside) result(d)
    integer(c_int32_t), intent(in) :: twice_j, twice_m, twice_k
    real(c_double), intent(in) :: theta
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded, zero_outside
    integer(c_int) :: status

    if (present(method) .or. present(rounded) .or. present(zero_outside)) then
      call wigner_fortran_small_d([twice_j, twice_m, twice_k], theta, chosen(method, rounded, &
          zero_outside), d, status)
    else
      call wigner_fortran_small_d([twice_j, twice_m, twice_k], theta, d=d, status=status)
    end if
    if (status /= 0) call stop_on_error(status)
  end function

  elemental real(c_float) function small_d_twice_single(twice_j, twice_m, twice_k, theta, method, rounded, &
      zero_outside) result(d)
    integer(c_int32_t), intent(in) :: twice_j, twice_m, twice_k
    real(c_float), intent(in) :: theta
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded, zero_outside
    integer(c_int) :: status

    if (present(method) .or. present(rounded) .or. present(zero_outside)) then
      call wigner_fortran_small_d_f32([twice_j, twice_m, twice_k], theta, chosen(method, rounded, &
          zero_outside), d, status)
    else
      call wigner_fortran_small_d_f32([twice_j, twice_m, twice_k], theta, d=d, status=status)
    end if
    if (status /= 0) call stop_on_error(status)
  end function

  elemental real(c_double) function small_d_double(j, m, k, theta, method, rounded, zero_outside) result(d)
    real(c_double), intent(in) :: j, m, k
    real(c_double), intent(in) :: theta
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded, zero_outside
    d = small_d_twice(doubled("j", j), doubled("m", m), doubled("k", k), theta, method, rounded, zero_outside)
  end function

  elemental real(c_double) function small_d_of_singles(j, m, k, theta, method, rounded, zero_outside) &
      result(d)
    real(c_float), intent(in) :: j, m, k
    real(c_double), intent(in) :: theta
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded, zero_outside
    d = small_d_twice(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), doubled("k", &
        real(k, c_double)), theta, method, rounded, zero_outside)
  end function

  elemental real(c_double) function small_d_of_integers(j, m, k, theta, method, rounded, zero_outside) &
      result(d)
    integer, intent(in) :: j, m, k
    real(c_double), intent(in) :: theta
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded, zero_outside
    d = small_d_twice(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), doubled("k", &
        real(k, c_double)), theta, method, rounded, zero_outside)
  end function

  elemental real(c_float) function small_d_single(j, m, k, theta, method, rounded, zero_outside) result(d)
    real(c_float), intent(in) :: j, m, k
    real(c_float), intent(in) :: theta
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded, zero_outside
    d = small_d_twice(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), doubled("k", &
        real(k, c_double)), theta, method, rounded, zero_outside)
  end function

  elemental complex(c_double_complex) function big_d_twice_double(twice_j, twice_m, twice_k, phi, theta, &
      psi, method, rounded, zero_outside) result(d)
    integer(c_int32_t), intent(in) :: twice_j, twice_m, twice_k
    real(c_double), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded, zero_outside
    integer(c_int) :: status

    if (present(method) .or. present(rounded) .or. present(zero_outside)) then
      call wigner_fortran_big_d([twice_j, twice_m, twice_k], [phi, theta, psi], chosen(method, rounded, &
          zero_outside), d, status)
    else
      call wigner_fortran_big_d([twice_j, twice_m, twice_k], [phi, theta, psi], d=d, status=status)
    end if
    if (status /= 0) call stop_on_error(status)
  end function

  elemental complex(c_float_complex) function big_d_twice_single(twice_j, twice_m, twice_k, phi, theta, &
      psi, method, rounded, zero_outside) result(d)
    integer(c_int32_t), intent(in) :: twice_j, twice_m, twice_k
    real(c_float), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded, zero_outside
    integer(c_int) :: status

    if (present(method) .or. present(rounded) .or. present(zero_outside)) then
      call wigner_fortran_big_d_f32([twice_j, twice_m, twice_k], [phi, theta, psi], chosen(method, rounded, &
          zero_outside), d, status)
    else
      call wigner_fortran_big_d_f32([twice_j, twice_m, twice_k], [phi, theta, psi], d=d, status=status)
    end if
    if (status /= 0) call stop_on_error(status)
  end function

  elemental complex(c_double_complex) function big_d_double(j, m, k, phi, theta, psi, method, rounded, &
      zero_outside) result(d)
    real(c_double), intent(in) :: j, m, k
    real(c_double), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded, zero_outside
    d = big_d_twice(doubled("j", j), doubled("m", m), doubled("k", k), phi, theta, psi, method, rounded, &
        zero_outside)
  end function

  elemental complex(c_double_complex) function big_d_of_singles(j, m, k, phi, theta, psi, method, rounded, &
      zero_outside) result(d)
    real(c_float), intent(in) :: j, m, k
    real(c_double), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded, zero_outside
    d = big_d_twice(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), doubled("k", real(k, &
        c_double)), phi, theta, psi, method, rounded, zero_outside)
  end function

  elemental complex(c_double_complex) function big_d_of_integers(j, m, k, phi, theta, psi, method, rounded, &
      zero_outside) result(d)
    integer, intent(in) :: j, m, k
    real(c_double), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded, zero_outside
    d = big_d_twice(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), doubled("k", real(k, &
        c_double)), phi, theta, psi, method, rounded, zero_outside)
  end function

  elemental complex(c_float_complex) function big_d_single(j, m, k, phi, theta, psi, method, rounded, &
      zero_outside) result(d)
    real(c_float), intent(in) :: j, m, k
    real(c_float), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded, zero_outside
    d = big_d_twice(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), doubled("k", real(k, &
        c_double)), phi, theta, psi, method, rounded, zero_outside)
  end function

  ! The derivative in theta, of order 1 or 2.
  elemental real(c_double) function derivative_double(j, m, k, theta, order) result(d)
    real(c_double), intent(in) :: j, m, k, theta
    integer, intent(in) :: order
    integer(c_int) :: status
    call wigner_fortran_derivative([doubled("j", j), doubled("m", m), doubled("k", k)], theta, order, d, &
        status)
    if (status /= 0) call stop_on_error(status)
  end function

  elemental real(c_double) function derivative_of_singles(j, m, k, theta, order) result(d)
    real(c_float), intent(in) :: j, m, k
    real(c_double), intent(in) :: theta
    integer, intent(in) :: order
    d = derivative_double(real(j, c_double), real(m, c_double), real(k, c_double), theta, order)
  end function

  elemental real(c_double) function derivative_of_integers(j, m, k, theta, order) result(d)
    integer, intent(in) :: j, m, k
    real(c_double), intent(in) :: theta
    integer, intent(in) :: order
    d = derivative_double(real(j, c_double), real(m, c_double), real(k, c_double), theta, order)
  end function

  ! d at each angle, vectorised across them.
  subroutine values_double(j, m, k, theta, d, method, rounded, zero_outside, threads, stat, errmsg)
    class(*), intent(in) :: j, m, k
    real(c_double), intent(in) :: theta(:)
    real(c_double), intent(inout) :: d(:)
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded
    logical, intent(in), optional :: zero_outside
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_j, twice_m, twice_k
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, zero_outside=zero_outside, threads=threads)
    call it%double("j", j, twice_j)
    call it%double("m", m, twice_m)
    call it%double("k", k, twice_k)
    call it%require_shape("d", shape(d), shape(theta))
    if (it%ok()) call it%take(wigner_small_d_values(twice_j, twice_m, twice_k, theta, size(theta, &
        kind=c_size_t), d, size(d, kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! d for j = max(|m|, |k|) ... j_max.
  subroutine range_double(j_max, m, k, theta, d, rounded, stat, errmsg)
    class(*), intent(in) :: j_max, m, k
    real(c_double), intent(in) :: theta
    real(c_double), intent(inout) :: d(:)
    logical, intent(in), optional :: rounded
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_j_max, twice_m, twice_k, terms
    type(outcome) :: it

    call it%choose(rounded=rounded)
    call it%double("j_max", j_max, twice_j_max)
    call it%double("m", m, twice_m)
    call it%double("k", k, twice_k)
    terms = (twice_j_max - max(abs(twice_m), abs(twice_k)))/2 + 1
    if (terms > 0) call it%require_shape("d", shape(d), [terms])
    if (it%ok()) call it%take(wigner_small_d_range(twice_j_max, twice_m, twice_k, theta, d, size(d, &
        kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine values_single(j, m, k, theta, d, method, rounded, zero_outside, threads, stat, errmsg)
    class(*), intent(in) :: j, m, k
    real(c_float), intent(in) :: theta(:)
    real(c_float), intent(inout) :: d(:)
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded
    logical, intent(in), optional :: zero_outside
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_j, twice_m, twice_k
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, zero_outside=zero_outside, threads=threads)
    call it%double("j", j, twice_j)
    call it%double("m", m, twice_m)
    call it%double("k", k, twice_k)
    call it%require_shape("d", shape(d), shape(theta))
    if (it%ok()) call it%take(wigner_small_d_values_f32(twice_j, twice_m, twice_k, theta, size(theta, &
        kind=c_size_t), d, size(d, kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine range_single(j_max, m, k, theta, d, rounded, stat, errmsg)
    class(*), intent(in) :: j_max, m, k
    real(c_float), intent(in) :: theta
    real(c_float), intent(inout) :: d(:)
    logical, intent(in), optional :: rounded
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_j_max, twice_m, twice_k, terms
    type(outcome) :: it

    call it%choose(rounded=rounded)
    call it%double("j_max", j_max, twice_j_max)
    call it%double("m", m, twice_m)
    call it%double("k", k, twice_k)
    terms = (twice_j_max - max(abs(twice_m), abs(twice_k)))/2 + 1
    if (terms > 0) call it%require_shape("d", shape(d), [terms])
    if (it%ok()) call it%take(wigner_small_d_range_f32(twice_j_max, twice_m, twice_k, theta, d, size(d, &
        kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! D at each column (phi, theta, psi) of euler.
  subroutine big_d_values(j, m, k, euler, d, method, rounded, zero_outside, threads, stat, errmsg)
    class(*), intent(in) :: j, m, k
    real(c_double), intent(in) :: euler(:, :)
    complex(c_double_complex), intent(inout) :: d(:)
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded
    logical, intent(in), optional :: zero_outside
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_j, twice_m, twice_k
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, zero_outside=zero_outside, threads=threads)
    call it%double("j", j, twice_j)
    call it%double("m", m, twice_m)
    call it%double("k", k, twice_k)
    call it%require_shape("euler", shape(euler), [3, size(d)])
    if (it%ok()) call it%take(wigner_big_d_values(twice_j, twice_m, twice_k, 3, euler, size(euler, &
        kind=c_size_t), d, size(d, kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

end module
