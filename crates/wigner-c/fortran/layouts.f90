! Layouts, and rotating arrays by them.
module wigner_layouts
  use, intrinsic :: iso_c_binding
  use wigner_base
  implicit none
  private
  public :: wigner_layout

  ! What each entry of an array is. Set it up with one of the presets, and then rotate. Threads may share it.
  type, extends(handle) :: wigner_layout
  contains
    procedure :: spin, complex_harmonics, real_harmonics, healpy, ambix, fuma, gaussian_splatting
    procedure :: shtools, geomagnetic, mrtrix, dipy, e3nn, pyscf, from_entries
    generic :: rotate => rotate_real, rotate_complex, rotate_real_single, rotate_complex_single
    procedure, private :: rotate_real, rotate_complex, rotate_real_single, rotate_complex_single
  end type

  ! An array and its rotations, as the C library takes them.
  type :: request
    integer(c_size_t) :: inner = 1
    integer(c_int32_t) :: form = 0
    real(c_double), allocatable :: numbers(:)
  end type

  interface
    integer(c_int) function wigner_layout_spin(j, descending, layout) bind(c)
      import
      integer(c_int32_t), value :: j, descending
      type(c_ptr), intent(inout) :: layout
    end function

    integer(c_int) function wigner_layout_complex_harmonics(l_max, l_min, layout) bind(c)
      import
      integer(c_int32_t), value :: l_max, l_min
      type(c_ptr), intent(inout) :: layout
    end function

    integer(c_int) function wigner_layout_real_harmonics(l_max, l_min, basis, layout) bind(c)
      import
      integer(c_int32_t), value :: l_max, l_min, basis
      type(c_ptr), intent(inout) :: layout
    end function

    integer(c_int) function wigner_layout_healpy(l_max, m_max, layout) bind(c)
      import
      integer(c_int32_t), value :: l_max, m_max
      type(c_ptr), intent(inout) :: layout
    end function

    integer(c_int) function wigner_layout_ambix(order, layout) bind(c)
      import
      integer(c_int32_t), value :: order
      type(c_ptr), intent(inout) :: layout
    end function

    integer(c_int) function wigner_layout_fuma(order, layout) bind(c)
      import
      integer(c_int32_t), value :: order
      type(c_ptr), intent(inout) :: layout
    end function

    integer(c_int) function wigner_layout_gaussian_splatting(degree, dc, layout) bind(c)
      import
      integer(c_int32_t), value :: degree, dc
      type(c_ptr), intent(inout) :: layout
    end function

    integer(c_int) function wigner_layout_geomagnetic(l_max, layout) bind(c)
      import
      integer(c_int32_t), value :: l_max
      type(c_ptr), intent(inout) :: layout
    end function

    integer(c_int) function wigner_layout_mrtrix(l_max, layout) bind(c)
      import
      integer(c_int32_t), value :: l_max
      type(c_ptr), intent(inout) :: layout
    end function

    integer(c_int) function wigner_layout_dipy(l_max, basis, legacy, layout) bind(c)
      import
      integer(c_int32_t), value :: l_max, legacy
      character(kind=c_char), intent(in) :: basis(*)
      type(c_ptr), intent(inout) :: layout
    end function

    integer(c_int) function wigner_layout_e3nn(irreps, layout) bind(c)
      import
      character(kind=c_char), intent(in) :: irreps(*)
      type(c_ptr), intent(inout) :: layout
    end function

    integer(c_int) function wigner_layout_pyscf(shells, length, layout) bind(c)
      import
      integer(c_int32_t), intent(in) :: shells(*)
      integer(c_size_t), value :: length
      type(c_ptr), intent(inout) :: layout
    end function

    integer(c_int) function wigner_fortran_shtools(l_max, normalization, basis, layout) bind(c)
      import
      integer(c_int32_t), value :: l_max, basis
      character(kind=c_char), intent(in) :: normalization(*)
      type(c_ptr), intent(inout) :: layout
    end function

    integer(c_int) function wigner_layout_from_entries(l, m, scale, length, basis, layout) bind(c)
      import
      integer(c_int32_t), intent(in) :: l(*), m(*)
      real(c_double), intent(in), optional :: scale(*)
      integer(c_size_t), value :: length
      integer(c_int32_t), value :: basis
      type(c_ptr), intent(inout) :: layout
    end function

    integer(c_int) function wigner_layout_length(layout, length, rotated_length) bind(c)
      import
      type(c_ptr), value :: layout
      integer(c_size_t), intent(out) :: length, rotated_length
    end function

    integer(c_int) function wigner_fortran_layout_shape(layout, lengths) bind(c)
      import
      type(c_ptr), value :: layout
      integer(c_size_t), intent(out) :: lengths(3)
    end function

    integer(c_int) function wigner_layout_rotate(layout, data, data_length, inner, form, rotations, &
        numbers, out, length, chosen) bind(c)
      import
      type(c_ptr), value :: layout, data, out
      integer(c_size_t), value :: data_length, inner, numbers, length
      integer(c_int32_t), value :: form
      real(c_double), intent(in) :: rotations(*)
      type(options), intent(in) :: chosen
    end function

    integer(c_int) function wigner_layout_rotate_complex(layout, data, data_length, inner, form, rotations, &
        numbers, out, length, chosen) bind(c)
      import
      type(c_ptr), value :: layout, data, out
      integer(c_size_t), value :: data_length, inner, numbers, length
      integer(c_int32_t), value :: form
      real(c_double), intent(in) :: rotations(*)
      type(options), intent(in) :: chosen
    end function

    integer(c_int) function wigner_layout_rotate_f32(layout, data, data_length, inner, form, rotations, &
        numbers, out, length, chosen) bind(c)
      import
      type(c_ptr), value :: layout, data, out
      integer(c_size_t), value :: data_length, inner, numbers, length
      integer(c_int32_t), value :: form
      real(c_double), intent(in) :: rotations(*)
      type(options), intent(in) :: chosen
    end function

    integer(c_int) function wigner_layout_rotate_complex_f32(layout, data, data_length, inner, form, &
        rotations, numbers, out, length, chosen) bind(c)
      import
      type(c_ptr), value :: layout, data, out
      integer(c_size_t), value :: data_length, inner, numbers, length
      integer(c_int32_t), value :: form
      real(c_double), intent(in) :: rotations(*)
      type(options), intent(in) :: chosen
    end function
  end interface

contains

  subroutine read_basis(it, basis, code)
    type(outcome), intent(inout) :: it
    character(*), intent(in) :: basis
    integer(c_int32_t), intent(out) :: code

    select case (basis)
    case ("complex")
      code = 0
    case ("no-condon-shortley")
      code = 1
    case ("condon-shortley")
      code = 2
    case default
      code = 0
      call it%refuse(wigner_error_value, "basis = " // trim(basis) &
          // " is unknown: it must be complex, no-condon-shortley or condon-shortley")
    end select
  end subroutine

  integer(c_int32_t) function flag(given, default)
    logical, intent(in), optional :: given
    logical, intent(in) :: default
    flag = merge(1, 0, default)
    if (present(given)) flag = merge(1, 0, given)
  end function

  integer(c_int32_t) function number(given, default)
    integer, intent(in), optional :: given
    integer, intent(in) :: default
    number = default
    if (present(given)) number = given
  end function

  function word(given, default)
    character(*), intent(in), optional :: given
    character(*), intent(in) :: default
    character(64) :: word
    word = default
    if (present(given)) word = given
  end function

  subroutine spin(self, j, descending, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    class(*), intent(in) :: j
    logical, intent(in), optional :: descending
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_j
    type(c_ptr) :: made
    type(outcome) :: it

    call it%double("j", j, twice_j)
    made = c_null_ptr
    if (it%ok()) call it%take(wigner_layout_spin(twice_j, flag(descending, .false.), made))
    if (it%ok()) call self%free(made)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine complex_harmonics(self, l_max, l_min, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    class(*), intent(in) :: l_max
    class(*), intent(in), optional :: l_min
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_l_max, twice_l_min
    type(c_ptr) :: made
    type(outcome) :: it

    call it%double("l_max", l_max, twice_l_max)
    twice_l_min = 0
    if (present(l_min)) call it%double("l_min", l_min, twice_l_min)
    made = c_null_ptr
    if (it%ok()) call it%take(wigner_layout_complex_harmonics(twice_l_max, twice_l_min, made))
    if (it%ok()) call self%free(made)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine real_harmonics(self, l_max, l_min, basis, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    integer, intent(in) :: l_max
    integer, intent(in), optional :: l_min
    character(*), intent(in), optional :: basis
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: code
    type(c_ptr) :: made
    type(outcome) :: it

    call read_basis(it, word(basis, "no-condon-shortley"), code)
    made = c_null_ptr
    if (it%ok()) call it%take(wigner_layout_real_harmonics(l_max, number(l_min, 0), code, made))
    if (it%ok()) call self%free(made)
    call it%finish(stat, errmsg)
  end subroutine

  ! healpy's one-dimensional a_lm. A rotated field has every m up to l_max.
  subroutine healpy(self, l_max, m_max, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    integer, intent(in) :: l_max
    integer, intent(in), optional :: m_max
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: made
    type(outcome) :: it

    made = c_null_ptr
    if (it%ok()) call it%take(wigner_layout_healpy(l_max, number(m_max, l_max), made))
    if (it%ok()) call self%free(made)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine ambix(self, order, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    integer, intent(in) :: order
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: made
    type(outcome) :: it

    made = c_null_ptr
    if (it%ok()) call it%take(wigner_layout_ambix(order, made))
    if (it%ok()) call self%free(made)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine fuma(self, order, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    integer, intent(in) :: order
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: made
    type(outcome) :: it

    made = c_null_ptr
    if (it%ok()) call it%take(wigner_layout_fuma(order, made))
    if (it%ok()) call self%free(made)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine gaussian_splatting(self, degree, dc, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    integer, intent(in) :: degree
    logical, intent(in), optional :: dc
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: made
    type(outcome) :: it

    made = c_null_ptr
    if (it%ok()) call it%take(wigner_layout_gaussian_splatting(degree, flag(dc, .false.), made))
    if (it%ok()) call self%free(made)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine geomagnetic(self, l_max, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    integer, intent(in) :: l_max
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: made
    type(outcome) :: it

    made = c_null_ptr
    if (it%ok()) call it%take(wigner_layout_geomagnetic(l_max, made))
    if (it%ok()) call self%free(made)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine mrtrix(self, l_max, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    integer, intent(in) :: l_max
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: made
    type(outcome) :: it

    made = c_null_ptr
    if (it%ok()) call it%take(wigner_layout_mrtrix(l_max, made))
    if (it%ok()) call self%free(made)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine dipy(self, l_max, basis, legacy, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    integer, intent(in) :: l_max
    character(*), intent(in), optional :: basis
    logical, intent(in), optional :: legacy
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: made
    type(outcome) :: it

    made = c_null_ptr
    if (it%ok()) call it%take(wigner_layout_dipy(l_max, c_text(word(basis, "descoteaux07")), flag(legacy, &
        .true.), made))
    if (it%ok()) call self%free(made)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine e3nn(self, irreps, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    character(*), intent(in) :: irreps
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: made
    type(outcome) :: it

    made = c_null_ptr
    if (it%ok()) call it%take(wigner_layout_e3nn(c_text(irreps), made))
    if (it%ok()) call self%free(made)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine pyscf(self, shells, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    integer, intent(in) :: shells(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: made
    type(outcome) :: it

    made = c_null_ptr
    if (it%ok()) call it%take(wigner_layout_pyscf(shells, size(shells, kind=c_size_t), made))
    if (it%ok()) call self%free(made)
    call it%finish(stat, errmsg)
  end subroutine

  ! cilm(2, l_max + 1, l_max + 1), as SHTOOLS has it in Fortran.
  subroutine shtools(self, l_max, normalization, csphase, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    integer, intent(in) :: l_max
    character(*), intent(in), optional :: normalization
    integer, intent(in), optional :: csphase
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: made
    type(outcome) :: it

    if (abs(number(csphase, 1)) /= 1) call it%refuse(wigner_error_value, "csphase must be 1 or -1")
    made = c_null_ptr
    if (it%ok()) call it%take(wigner_fortran_shtools(l_max, c_text(word(normalization, "4pi")), merge(1, 2, &
        number(csphase, 1) == 1), made))
    if (it%ok()) call self%free(made)
    call it%finish(stat, errmsg)
  end subroutine

  ! An entry is its scale times the coefficient of the orthonormal harmonic.
  subroutine from_entries(self, twice_l, twice_m, basis, scale, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    integer, intent(in) :: twice_l(:), twice_m(:)
    character(*), intent(in) :: basis
    real(c_double), intent(in), optional, contiguous :: scale(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: code
    type(c_ptr) :: made
    type(outcome) :: it

    call read_basis(it, basis, code)
    call it%require_shape("twice_m", shape(twice_m), shape(twice_l))
    if (present(scale)) call it%require_shape("scale", shape(scale), shape(twice_l))
    made = c_null_ptr
    if (it%ok()) call it%take(wigner_layout_from_entries(twice_l, twice_m, scale, size(twice_l, &
        kind=c_size_t), code, made))
    if (it%ok()) call self%free(made)
    call it%finish(stat, errmsg)
  end subroutine

  ! Takes the numbers of rotations that each have the shape `each`, if they are given.
  subroutine read_rotations(it, asked, name, each, given)
    type(outcome), intent(inout) :: it
    type(request), intent(inout) :: asked
    character(*), intent(in) :: name
    integer, intent(in) :: each(:)
    real(c_double), intent(in), optional :: given(..)

    if (.not. present(given)) return
    if (asked%form /= 0) call it%refuse(wigner_error_value, "two forms of rotation are given: choose one")
    asked%form = product(each)
    select rank (given)
    rank (1)
      call it%require_shape(name, shape(given), each)
      asked%numbers = given
    rank (2)
      call it%require_shape(name, shape(given), [each, spread(size(given, 2), 1, 2 - size(each))])
      asked%numbers = reshape(given, [size(given)])
    rank (3)
      call it%require_shape(name, shape(given), [each, size(given, 3)])
      asked%numbers = reshape(given, [size(given)])
    rank default
      call it%require_shape(name, shape(given), each)
    end select
  end subroutine

  subroutine prepare(self, it, asked, given, wanted, euler, quaternion, matrix, dim)
    class(wigner_layout), intent(in) :: self
    type(outcome), intent(inout) :: it
    type(request), intent(out) :: asked
    integer, intent(in) :: given(:), wanted(:)
    real(c_double), intent(in), optional :: euler(..), quaternion(..), matrix(..)
    integer, intent(in), optional :: dim
    integer(c_size_t) :: length, rotated_length, lengths(3)
    integer :: first, last, rank
    character(100) :: text

    call read_rotations(it, asked, "euler", [3], euler)
    call read_rotations(it, asked, "quaternion", [4], quaternion)
    call read_rotations(it, asked, "matrix", [3, 3], matrix)
    if (asked%form == 0) call it%refuse(wigner_error_value, &
        "no rotation is given: pass euler, quaternion or matrix")
    call it%take(wigner_layout_length(self%pointer, length, rotated_length))
    if (.not. it%ok()) return
    rank = wigner_fortran_layout_shape(self%pointer, lengths)
    first = number(dim, 1)
    if (first < 1 .or. first > size(given)) then
      write (text, '("dim = ", i0, " is out of range: the data have ", i0, " dimensions")') first, size(given)
      call it%refuse(wigner_error_value, trim(text))
      return
    end if
    ! The entries fill one dimension, or for shtools three.
    last = first + rank - 1
    call it%require_shape("data", given, [given(:first - 1), int(lengths(:rank)), given(last + 1:)])
    if (rank == 1) lengths(1) = rotated_length
    call it%require_shape("out", wanted, [given(:first - 1), int(lengths(:rank)), given(last + 1:)])
    asked%inner = max(product(int(given(:first - 1), c_size_t)), 1_c_size_t)
  end subroutine

  ! Rotates data of any rank, whose entries run along the dimension dim, 1 by default.
  ! Give euler(3), quaternion(4) or matrix(3, 3). A further, last dimension holds one rotation for each
  ! index after dim, or one for each vector.
  subroutine rotate_real(self, data, out, euler, quaternion, matrix, dim, threads, stat, errmsg)
    class(wigner_layout), intent(in) :: self
    real(c_double), intent(in), contiguous, target :: data(..)
    real(c_double), intent(inout), contiguous, target :: out(..)
    real(c_double), intent(in), optional :: euler(..), quaternion(..), matrix(..)
    integer, intent(in), optional :: dim
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(request) :: asked
    type(outcome) :: it

    call it%choose(threads=threads)
    call prepare(self, it, asked, shape(data), shape(out), euler, quaternion, matrix, dim)
    if (it%ok() .and. size(data) > 0) call it%take(wigner_layout_rotate(self%pointer, c_loc(data), &
        size(data, kind=c_size_t), asked%inner, asked%form, asked%numbers, size(asked%numbers, &
        kind=c_size_t), c_loc(out), size(out, kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine rotate_complex(self, data, out, euler, quaternion, matrix, dim, threads, stat, errmsg)
    class(wigner_layout), intent(in) :: self
    complex(c_double_complex), intent(in), contiguous, target :: data(..)
    complex(c_double_complex), intent(inout), contiguous, target :: out(..)
    real(c_double), intent(in), optional :: euler(..), quaternion(..), matrix(..)
    integer, intent(in), optional :: dim
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(request) :: asked
    type(outcome) :: it

    call it%choose(threads=threads)
    call prepare(self, it, asked, shape(data), shape(out), euler, quaternion, matrix, dim)
    if (it%ok() .and. size(data) > 0) call it%take(wigner_layout_rotate_complex(self%pointer, c_loc(data), &
        size(data, kind=c_size_t), asked%inner, asked%form, asked%numbers, size(asked%numbers, &
        kind=c_size_t), c_loc(out), size(out, kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine rotate_real_single(self, data, out, euler, quaternion, matrix, dim, threads, stat, errmsg)
    class(wigner_layout), intent(in) :: self
    real(c_float), intent(in), contiguous, target :: data(..)
    real(c_float), intent(inout), contiguous, target :: out(..)
    real(c_double), intent(in), optional :: euler(..), quaternion(..), matrix(..)
    integer, intent(in), optional :: dim
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(request) :: asked
    type(outcome) :: it

    call it%choose(threads=threads)
    call prepare(self, it, asked, shape(data), shape(out), euler, quaternion, matrix, dim)
    if (it%ok() .and. size(data) > 0) call it%take(wigner_layout_rotate_f32(self%pointer, c_loc(data), &
        size(data, kind=c_size_t), asked%inner, asked%form, asked%numbers, size(asked%numbers, &
        kind=c_size_t), c_loc(out), size(out, kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine rotate_complex_single(self, data, out, euler, quaternion, matrix, dim, threads, stat, errmsg)
    class(wigner_layout), intent(in) :: self
    complex(c_float_complex), intent(in), contiguous, target :: data(..)
    complex(c_float_complex), intent(inout), contiguous, target :: out(..)
    real(c_double), intent(in), optional :: euler(..), quaternion(..), matrix(..)
    integer, intent(in), optional :: dim
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(request) :: asked
    type(outcome) :: it

    call it%choose(threads=threads)
    call prepare(self, it, asked, shape(data), shape(out), euler, quaternion, matrix, dim)
    if (it%ok() .and. size(data) > 0) call it%take(wigner_layout_rotate_complex_f32(self%pointer, &
        c_loc(data), size(data, kind=c_size_t), asked%inner, asked%form, asked%numbers, size(asked%numbers, &
        kind=c_size_t), c_loc(out), size(out, kind=c_size_t), it%chosen))
    call it%finish(stat, errmsg)
  end subroutine

end module
