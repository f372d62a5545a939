! Generated from templates/values.fypp: change that, and run generate.
! Values of d and D.
module wigner_values
  use, intrinsic :: iso_c_binding
  use wigner_base
  implicit none
  private
  public :: small_d, big_d, small_d_twice, big_d_twice, small_d_derivative, small_d_values, big_d_values, &
      small_d_range

  interface small_d
    module procedure small_d_int32_double, small_d_int64_double, small_d_real32_double, small_d_real64_double
    module procedure small_d_int32_single, small_d_int64_single, small_d_real32_single, small_d_real64_single
    module procedure small_d_int32_quad, small_d_int64_quad, small_d_real32_quad, small_d_real64_quad
  end interface
  interface small_d_twice
    module procedure small_d_twice_int32_double, small_d_twice_int64_double
    module procedure small_d_twice_int32_single, small_d_twice_int64_single
    module procedure small_d_twice_int32_quad, small_d_twice_int64_quad
  end interface
  interface big_d
    module procedure big_d_int32_double, big_d_int64_double, big_d_real32_double, big_d_real64_double
    module procedure big_d_int32_single, big_d_int64_single, big_d_real32_single, big_d_real64_single
    module procedure big_d_int32_quad, big_d_int64_quad, big_d_real32_quad, big_d_real64_quad
  end interface
  interface big_d_twice
    module procedure big_d_twice_int32_double, big_d_twice_int64_double
    module procedure big_d_twice_int32_single, big_d_twice_int64_single
    module procedure big_d_twice_int32_quad, big_d_twice_int64_quad
  end interface
  interface small_d_derivative
    module procedure derivative_int32, derivative_int64, derivative_real32, derivative_real64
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
    pure subroutine wigner_fortran_small_d_dd(twice, theta, chosen, d, status) bind(c)
      import
      integer(c_int32_t), intent(in) :: twice(3)
      type(pair), value :: theta
      type(options), intent(in), optional :: chosen
      type(pair), intent(out) :: d
      integer(c_int), intent(out) :: status
    end subroutine
    pure subroutine wigner_fortran_big_d_dd(twice, angles, chosen, d, status) bind(c)
      import
      integer(c_int32_t), intent(in) :: twice(3)
      type(pair), intent(in) :: angles(3)
      type(options), intent(in), optional :: chosen
      type(complex_pair), intent(out) :: d
      integer(c_int), intent(out) :: status
    end subroutine
    pure subroutine wigner_fortran_derivative(twice, theta, order, d, status) bind(c)
      import
      integer(c_int32_t), intent(in) :: twice(3)
      real(c_double), value :: theta
      integer(c_int32_t), value :: order
      real(c_double), intent(out) :: d
      integer(c_int), intent(out) :: status
    end subroutine
    integer(c_int) function wigner_small_d_values(j, m, k, theta, angles, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j, m, k
      real(c_double), intent(in) :: theta(*)
      integer(c_size_t), value :: angles
      real(c_double), intent(inout) :: d(*)
      integer(c_size_t), value :: length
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
    integer(c_int) function wigner_small_d_values_f32(j, m, k, theta, angles, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j, m, k
      real(c_float), intent(in) :: theta(*)
      integer(c_size_t), value :: angles
      real(c_float), intent(inout) :: d(*)
      integer(c_size_t), value :: length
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
    integer(c_int) function wigner_big_d_values(j, m, k, form, rotations, numbers, d, length, chosen) bind(c)
      import
      integer(c_int32_t), value :: j, m, k, form
      real(c_double), intent(in) :: rotations(*)
      integer(c_size_t), value :: numbers
      complex(c_double_complex), intent(inout) :: d(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
  end interface

contains

  pure type(options) function chosen(method, rounded, zero_outside)
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    type(outcome) :: it
    call it%choose(method, rounded, zero_outside)
    call it%finish()
    chosen = it%chosen
  end function

  elemental real(c_double) function small_d_twice_int32_double(twice_j, twice_m, twice_k, theta, method, &
      rounded, zero_outside) result(d)
    integer(c_int32_t), intent(in) :: twice_j, twice_m, twice_k
    real(c_double), intent(in) :: theta
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    real(c_double) :: found
    integer(c_int) :: status

    if (present(method) .or. present(rounded) .or. present(zero_outside)) then
      call wigner_fortran_small_d([twice_j, twice_m, twice_k], theta, chosen(method, rounded, zero_outside), &
          found, status)
    else
      call wigner_fortran_small_d([twice_j, twice_m, twice_k], theta, d=found, status=status)
    end if
    if (status /= 0) call stop_on_error(status)
    d = found
  end function

  elemental real(c_double) function small_d_twice_int64_double(twice_j, twice_m, twice_k, theta, method, &
      rounded, zero_outside) result(d)
    integer(c_int64_t), intent(in) :: twice_j, twice_m, twice_k
    real(c_double), intent(in) :: theta
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = small_d_twice_int32_double(doubled("j", real(twice_j, c_double)/2), doubled("m", real(twice_m, &
        c_double)/2), doubled("k", real(twice_k, c_double)/2), theta, method, rounded, zero_outside)
  end function

  elemental real(c_double) function small_d_int32_double(j, m, k, theta, method, rounded, zero_outside) &
      result(d)
    integer(c_int32_t), intent(in) :: j, m, k
    real(c_double), intent(in) :: theta
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = small_d_twice_int32_double(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), theta, method, rounded, zero_outside)
  end function

  elemental real(c_double) function small_d_int64_double(j, m, k, theta, method, rounded, zero_outside) &
      result(d)
    integer(c_int64_t), intent(in) :: j, m, k
    real(c_double), intent(in) :: theta
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = small_d_twice_int32_double(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), theta, method, rounded, zero_outside)
  end function

  elemental real(c_double) function small_d_real32_double(j, m, k, theta, method, rounded, zero_outside) &
      result(d)
    real(c_float), intent(in) :: j, m, k
    real(c_double), intent(in) :: theta
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = small_d_twice_int32_double(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), theta, method, rounded, zero_outside)
  end function

  elemental real(c_double) function small_d_real64_double(j, m, k, theta, method, rounded, zero_outside) &
      result(d)
    real(c_double), intent(in) :: j, m, k
    real(c_double), intent(in) :: theta
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = small_d_twice_int32_double(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), theta, method, rounded, zero_outside)
  end function

  elemental complex(c_double_complex) function big_d_twice_int32_double(twice_j, twice_m, twice_k, phi, &
      theta, psi, method, rounded, zero_outside) result(d)
    integer(c_int32_t), intent(in) :: twice_j, twice_m, twice_k
    real(c_double), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    complex(c_double_complex) :: found
    integer(c_int) :: status

    if (present(method) .or. present(rounded) .or. present(zero_outside)) then
      call wigner_fortran_big_d([twice_j, twice_m, twice_k], [phi, theta, psi], chosen(method, rounded, &
          zero_outside), found, status)
    else
      call wigner_fortran_big_d([twice_j, twice_m, twice_k], [phi, theta, psi], d=found, status=status)
    end if
    if (status /= 0) call stop_on_error(status)
    d = found
  end function

  elemental complex(c_double_complex) function big_d_twice_int64_double(twice_j, twice_m, twice_k, phi, &
      theta, psi, method, rounded, zero_outside) result(d)
    integer(c_int64_t), intent(in) :: twice_j, twice_m, twice_k
    real(c_double), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = big_d_twice_int32_double(doubled("j", real(twice_j, c_double)/2), doubled("m", real(twice_m, &
        c_double)/2), doubled("k", real(twice_k, c_double)/2), phi, theta, psi, method, rounded, &
        zero_outside)
  end function

  elemental complex(c_double_complex) function big_d_int32_double(j, m, k, phi, theta, psi, method, rounded, &
      zero_outside) result(d)
    integer(c_int32_t), intent(in) :: j, m, k
    real(c_double), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = big_d_twice_int32_double(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), phi, theta, psi, method, rounded, zero_outside)
  end function

  elemental complex(c_double_complex) function big_d_int64_double(j, m, k, phi, theta, psi, method, rounded, &
      zero_outside) result(d)
    integer(c_int64_t), intent(in) :: j, m, k
    real(c_double), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = big_d_twice_int32_double(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), phi, theta, psi, method, rounded, zero_outside)
  end function

  elemental complex(c_double_complex) function big_d_real32_double(j, m, k, phi, theta, psi, method, &
      rounded, zero_outside) result(d)
    real(c_float), intent(in) :: j, m, k
    real(c_double), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = big_d_twice_int32_double(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), phi, theta, psi, method, rounded, zero_outside)
  end function

  elemental complex(c_double_complex) function big_d_real64_double(j, m, k, phi, theta, psi, method, &
      rounded, zero_outside) result(d)
    real(c_double), intent(in) :: j, m, k
    real(c_double), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = big_d_twice_int32_double(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), phi, theta, psi, method, rounded, zero_outside)
  end function

  elemental real(c_float) function small_d_twice_int32_single(twice_j, twice_m, twice_k, theta, method, &
      rounded, zero_outside) result(d)
    integer(c_int32_t), intent(in) :: twice_j, twice_m, twice_k
    real(c_float), intent(in) :: theta
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    real(c_float) :: found
    integer(c_int) :: status

    if (present(method) .or. present(rounded) .or. present(zero_outside)) then
      call wigner_fortran_small_d_f32([twice_j, twice_m, twice_k], theta, chosen(method, rounded, &
          zero_outside), found, status)
    else
      call wigner_fortran_small_d_f32([twice_j, twice_m, twice_k], theta, d=found, status=status)
    end if
    if (status /= 0) call stop_on_error(status)
    d = found
  end function

  elemental real(c_float) function small_d_twice_int64_single(twice_j, twice_m, twice_k, theta, method, &
      rounded, zero_outside) result(d)
    integer(c_int64_t), intent(in) :: twice_j, twice_m, twice_k
    real(c_float), intent(in) :: theta
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = small_d_twice_int32_single(doubled("j", real(twice_j, c_double)/2), doubled("m", real(twice_m, &
        c_double)/2), doubled("k", real(twice_k, c_double)/2), theta, method, rounded, zero_outside)
  end function

  elemental real(c_float) function small_d_int32_single(j, m, k, theta, method, rounded, zero_outside) &
      result(d)
    integer(c_int32_t), intent(in) :: j, m, k
    real(c_float), intent(in) :: theta
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = small_d_twice_int32_single(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), theta, method, rounded, zero_outside)
  end function

  elemental real(c_float) function small_d_int64_single(j, m, k, theta, method, rounded, zero_outside) &
      result(d)
    integer(c_int64_t), intent(in) :: j, m, k
    real(c_float), intent(in) :: theta
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = small_d_twice_int32_single(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), theta, method, rounded, zero_outside)
  end function

  elemental real(c_float) function small_d_real32_single(j, m, k, theta, method, rounded, zero_outside) &
      result(d)
    real(c_float), intent(in) :: j, m, k
    real(c_float), intent(in) :: theta
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = small_d_twice_int32_single(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), theta, method, rounded, zero_outside)
  end function

  elemental real(c_float) function small_d_real64_single(j, m, k, theta, method, rounded, zero_outside) &
      result(d)
    real(c_double), intent(in) :: j, m, k
    real(c_float), intent(in) :: theta
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = small_d_twice_int32_single(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), theta, method, rounded, zero_outside)
  end function

  elemental complex(c_float_complex) function big_d_twice_int32_single(twice_j, twice_m, twice_k, phi, &
      theta, psi, method, rounded, zero_outside) result(d)
    integer(c_int32_t), intent(in) :: twice_j, twice_m, twice_k
    real(c_float), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    complex(c_float_complex) :: found
    integer(c_int) :: status

    if (present(method) .or. present(rounded) .or. present(zero_outside)) then
      call wigner_fortran_big_d_f32([twice_j, twice_m, twice_k], [phi, theta, psi], chosen(method, rounded, &
          zero_outside), found, status)
    else
      call wigner_fortran_big_d_f32([twice_j, twice_m, twice_k], [phi, theta, psi], d=found, status=status)
    end if
    if (status /= 0) call stop_on_error(status)
    d = found
  end function

  elemental complex(c_float_complex) function big_d_twice_int64_single(twice_j, twice_m, twice_k, phi, &
      theta, psi, method, rounded, zero_outside) result(d)
    integer(c_int64_t), intent(in) :: twice_j, twice_m, twice_k
    real(c_float), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = big_d_twice_int32_single(doubled("j", real(twice_j, c_double)/2), doubled("m", real(twice_m, &
        c_double)/2), doubled("k", real(twice_k, c_double)/2), phi, theta, psi, method, rounded, &
        zero_outside)
  end function

  elemental complex(c_float_complex) function big_d_int32_single(j, m, k, phi, theta, psi, method, rounded, &
      zero_outside) result(d)
    integer(c_int32_t), intent(in) :: j, m, k
    real(c_float), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = big_d_twice_int32_single(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), phi, theta, psi, method, rounded, zero_outside)
  end function

  elemental complex(c_float_complex) function big_d_int64_single(j, m, k, phi, theta, psi, method, rounded, &
      zero_outside) result(d)
    integer(c_int64_t), intent(in) :: j, m, k
    real(c_float), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = big_d_twice_int32_single(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), phi, theta, psi, method, rounded, zero_outside)
  end function

  elemental complex(c_float_complex) function big_d_real32_single(j, m, k, phi, theta, psi, method, rounded, &
      zero_outside) result(d)
    real(c_float), intent(in) :: j, m, k
    real(c_float), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = big_d_twice_int32_single(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), phi, theta, psi, method, rounded, zero_outside)
  end function

  elemental complex(c_float_complex) function big_d_real64_single(j, m, k, phi, theta, psi, method, rounded, &
      zero_outside) result(d)
    real(c_double), intent(in) :: j, m, k
    real(c_float), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = big_d_twice_int32_single(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), phi, theta, psi, method, rounded, zero_outside)
  end function

  elemental real(quad) function small_d_twice_int32_quad(twice_j, twice_m, twice_k, theta, method, rounded, &
      zero_outside) result(d)
    integer(c_int32_t), intent(in) :: twice_j, twice_m, twice_k
    real(quad), intent(in) :: theta
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    type(pair) :: found
    integer(c_int) :: status

    if (present(method) .or. present(rounded) .or. present(zero_outside)) then
      call wigner_fortran_small_d_dd([twice_j, twice_m, twice_k], split(theta), chosen(method, rounded, &
          zero_outside), found, status)
    else
      call wigner_fortran_small_d_dd([twice_j, twice_m, twice_k], split(theta), d=found, status=status)
    end if
    if (status /= 0) call stop_on_error(status)
    d = joined(found)
  end function

  elemental real(quad) function small_d_twice_int64_quad(twice_j, twice_m, twice_k, theta, method, rounded, &
      zero_outside) result(d)
    integer(c_int64_t), intent(in) :: twice_j, twice_m, twice_k
    real(quad), intent(in) :: theta
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = small_d_twice_int32_quad(doubled("j", real(twice_j, c_double)/2), doubled("m", real(twice_m, &
        c_double)/2), doubled("k", real(twice_k, c_double)/2), theta, method, rounded, zero_outside)
  end function

  elemental real(quad) function small_d_int32_quad(j, m, k, theta, method, rounded, zero_outside) result(d)
    integer(c_int32_t), intent(in) :: j, m, k
    real(quad), intent(in) :: theta
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = small_d_twice_int32_quad(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), theta, method, rounded, zero_outside)
  end function

  elemental real(quad) function small_d_int64_quad(j, m, k, theta, method, rounded, zero_outside) result(d)
    integer(c_int64_t), intent(in) :: j, m, k
    real(quad), intent(in) :: theta
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = small_d_twice_int32_quad(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), theta, method, rounded, zero_outside)
  end function

  elemental real(quad) function small_d_real32_quad(j, m, k, theta, method, rounded, zero_outside) result(d)
    real(c_float), intent(in) :: j, m, k
    real(quad), intent(in) :: theta
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = small_d_twice_int32_quad(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), theta, method, rounded, zero_outside)
  end function

  elemental real(quad) function small_d_real64_quad(j, m, k, theta, method, rounded, zero_outside) result(d)
    real(c_double), intent(in) :: j, m, k
    real(quad), intent(in) :: theta
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = small_d_twice_int32_quad(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), theta, method, rounded, zero_outside)
  end function

  elemental complex(quad) function big_d_twice_int32_quad(twice_j, twice_m, twice_k, phi, theta, psi, &
      method, rounded, zero_outside) result(d)
    integer(c_int32_t), intent(in) :: twice_j, twice_m, twice_k
    real(quad), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    type(complex_pair) :: found
    integer(c_int) :: status

    if (present(method) .or. present(rounded) .or. present(zero_outside)) then
      call wigner_fortran_big_d_dd([twice_j, twice_m, twice_k], split([phi, theta, psi]), chosen(method, &
          rounded, zero_outside), found, status)
    else
      call wigner_fortran_big_d_dd([twice_j, twice_m, twice_k], split([phi, theta, psi]), d=found, &
          status=status)
    end if
    if (status /= 0) call stop_on_error(status)
    d = joined(found)
  end function

  elemental complex(quad) function big_d_twice_int64_quad(twice_j, twice_m, twice_k, phi, theta, psi, &
      method, rounded, zero_outside) result(d)
    integer(c_int64_t), intent(in) :: twice_j, twice_m, twice_k
    real(quad), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = big_d_twice_int32_quad(doubled("j", real(twice_j, c_double)/2), doubled("m", real(twice_m, &
        c_double)/2), doubled("k", real(twice_k, c_double)/2), phi, theta, psi, method, rounded, &
        zero_outside)
  end function

  elemental complex(quad) function big_d_int32_quad(j, m, k, phi, theta, psi, method, rounded, zero_outside) &
      result(d)
    integer(c_int32_t), intent(in) :: j, m, k
    real(quad), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = big_d_twice_int32_quad(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), phi, theta, psi, method, rounded, zero_outside)
  end function

  elemental complex(quad) function big_d_int64_quad(j, m, k, phi, theta, psi, method, rounded, zero_outside) &
      result(d)
    integer(c_int64_t), intent(in) :: j, m, k
    real(quad), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = big_d_twice_int32_quad(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), phi, theta, psi, method, rounded, zero_outside)
  end function

  elemental complex(quad) function big_d_real32_quad(j, m, k, phi, theta, psi, method, rounded, &
      zero_outside) result(d)
    real(c_float), intent(in) :: j, m, k
    real(quad), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = big_d_twice_int32_quad(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), phi, theta, psi, method, rounded, zero_outside)
  end function

  elemental complex(quad) function big_d_real64_quad(j, m, k, phi, theta, psi, method, rounded, &
      zero_outside) result(d)
    real(c_double), intent(in) :: j, m, k
    real(quad), intent(in) :: phi, theta, psi
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    d = big_d_twice_int32_quad(doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), &
        doubled("k", real(k, c_double)), phi, theta, psi, method, rounded, zero_outside)
  end function

  ! The derivative in theta, of order 1 or 2.
  elemental real(c_double) function derivative_int32(j, m, k, theta, order) result(d)
    integer(c_int32_t), intent(in) :: j, m, k
    real(c_double), intent(in) :: theta
    class(*), intent(in) :: order
    integer(c_int32_t) :: twice(3), degree
    integer(c_int) :: status
    type(outcome) :: it

    call it%whole("order", order, 1, degree)
    if (.not. it%ok()) call it%finish()
    twice = [doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), doubled("k", real(k, &
        c_double))]
    call wigner_fortran_derivative(twice, theta, degree, d, status)
    if (status /= 0) call stop_on_error(status)
  end function

  ! The derivative in theta, of order 1 or 2.
  elemental real(c_double) function derivative_int64(j, m, k, theta, order) result(d)
    integer(c_int64_t), intent(in) :: j, m, k
    real(c_double), intent(in) :: theta
    class(*), intent(in) :: order
    integer(c_int32_t) :: twice(3), degree
    integer(c_int) :: status
    type(outcome) :: it

    call it%whole("order", order, 1, degree)
    if (.not. it%ok()) call it%finish()
    twice = [doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), doubled("k", real(k, &
        c_double))]
    call wigner_fortran_derivative(twice, theta, degree, d, status)
    if (status /= 0) call stop_on_error(status)
  end function

  ! The derivative in theta, of order 1 or 2.
  elemental real(c_double) function derivative_real32(j, m, k, theta, order) result(d)
    real(c_float), intent(in) :: j, m, k
    real(c_double), intent(in) :: theta
    class(*), intent(in) :: order
    integer(c_int32_t) :: twice(3), degree
    integer(c_int) :: status
    type(outcome) :: it

    call it%whole("order", order, 1, degree)
    if (.not. it%ok()) call it%finish()
    twice = [doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), doubled("k", real(k, &
        c_double))]
    call wigner_fortran_derivative(twice, theta, degree, d, status)
    if (status /= 0) call stop_on_error(status)
  end function

  ! The derivative in theta, of order 1 or 2.
  elemental real(c_double) function derivative_real64(j, m, k, theta, order) result(d)
    real(c_double), intent(in) :: j, m, k
    real(c_double), intent(in) :: theta
    class(*), intent(in) :: order
    integer(c_int32_t) :: twice(3), degree
    integer(c_int) :: status
    type(outcome) :: it

    call it%whole("order", order, 1, degree)
    if (.not. it%ok()) call it%finish()
    twice = [doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), doubled("k", real(k, &
        c_double))]
    call wigner_fortran_derivative(twice, theta, degree, d, status)
    if (status /= 0) call stop_on_error(status)
  end function

  ! d at each angle, vectorised across them.
  subroutine values_double(j, m, k, theta, d, method, rounded, zero_outside, threads, stat, errmsg)
    class(*), intent(in) :: j, m, k
    real(c_double), intent(in) :: theta(:)
    real(c_double), intent(inout) :: d(:)
    integer(c_int32_t) :: twice_j, twice_m, twice_k
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, zero_outside=zero_outside, threads=threads)
    call it%double("j", j, twice_j)
    call it%double("m", m, twice_m)
    call it%double("k", k, twice_k)
    call it%require_shape("d", shape(d, c_size_t), shape(theta, c_size_t))
    if (it%ok()) call it%take(wigner_small_d_values(twice_j, twice_m, twice_k, theta, size(theta, &
        kind=c_size_t), d, size(d, kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! d for j = max(|m|, |k|) ... j_max.
  subroutine range_double(j_max, m, k, theta, d, rounded, stat, errmsg)
    class(*), intent(in) :: j_max, m, k
    real(c_double), intent(in) :: theta
    real(c_double), intent(inout) :: d(:)
    integer(c_int32_t) :: twice_j_max, twice_m, twice_k
    integer(c_size_t) :: terms
    class(*), intent(in), optional :: rounded
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(rounded=rounded)
    call it%double("j_max", j_max, twice_j_max)
    call it%double("m", m, twice_m)
    call it%double("k", k, twice_k)
    terms = (twice_j_max - max(abs(twice_m), abs(twice_k)))/2 + 1
    if (terms > 0) call it%require_shape("d", shape(d, c_size_t), [terms])
    if (it%ok()) call it%take(wigner_small_d_range(twice_j_max, twice_m, twice_k, theta, d, size(d, &
        kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! d at each angle, vectorised across them.
  subroutine values_single(j, m, k, theta, d, method, rounded, zero_outside, threads, stat, errmsg)
    class(*), intent(in) :: j, m, k
    real(c_float), intent(in) :: theta(:)
    real(c_float), intent(inout) :: d(:)
    integer(c_int32_t) :: twice_j, twice_m, twice_k
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, zero_outside=zero_outside, threads=threads)
    call it%double("j", j, twice_j)
    call it%double("m", m, twice_m)
    call it%double("k", k, twice_k)
    call it%require_shape("d", shape(d, c_size_t), shape(theta, c_size_t))
    if (it%ok()) call it%take(wigner_small_d_values_f32(twice_j, twice_m, twice_k, theta, size(theta, &
        kind=c_size_t), d, size(d, kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! d for j = max(|m|, |k|) ... j_max.
  subroutine range_single(j_max, m, k, theta, d, rounded, stat, errmsg)
    class(*), intent(in) :: j_max, m, k
    real(c_float), intent(in) :: theta
    real(c_float), intent(inout) :: d(:)
    integer(c_int32_t) :: twice_j_max, twice_m, twice_k
    integer(c_size_t) :: terms
    class(*), intent(in), optional :: rounded
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(rounded=rounded)
    call it%double("j_max", j_max, twice_j_max)
    call it%double("m", m, twice_m)
    call it%double("k", k, twice_k)
    terms = (twice_j_max - max(abs(twice_m), abs(twice_k)))/2 + 1
    if (terms > 0) call it%require_shape("d", shape(d, c_size_t), [terms])
    if (it%ok()) call it%take(wigner_small_d_range_f32(twice_j_max, twice_m, twice_k, theta, d, size(d, &
        kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  ! D at each column (phi, theta, psi) of euler.
  subroutine big_d_values(j, m, k, euler, d, method, rounded, zero_outside, threads, stat, errmsg)
    class(*), intent(in) :: j, m, k
    real(c_double), intent(in) :: euler(:, :)
    complex(c_double_complex), intent(inout) :: d(:)
    integer(c_int32_t) :: twice_j, twice_m, twice_k
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded
    class(*), intent(in), optional :: zero_outside
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(method=method, rounded=rounded, zero_outside=zero_outside, threads=threads)
    call it%double("j", j, twice_j)
    call it%double("m", m, twice_m)
    call it%double("k", k, twice_k)
    call it%require_shape("euler", shape(euler, c_size_t), [integer(c_size_t) :: 3, size(d, kind=c_size_t)])
    if (it%ok()) call it%take(wigner_big_d_values(twice_j, twice_m, twice_k, 3_c_int32_t, euler, size(euler, &
        kind=c_size_t), d, size(d, kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

end module
