! Generated from templates/base.fypp: change that, and run generate.
! What the parts of the module share: kinds, options and errors.
!
! Integer and logical arguments are class(*), so that a program may have default ones of any size.
module wigner_base
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: real128, real_kinds
  implicit none
  private
  public :: options, outcome, doubled, stop_on_error, shown, quad, pair, complex_pair, split, joined
  public :: wigner_error_value, wigner_error_pointer, wigner_error_length, wigner_error_limit, &
      wigner_error_internal

  ! The values of stat, as in wigner.h.
  integer, parameter :: wigner_error_value = 1, wigner_error_pointer = 2, wigner_error_length = 3, &
      wigner_error_limit = 4, wigner_error_internal = 5

  integer, parameter :: message_length = 400

  ! real128, or else the compiler's best kind beside single and double.
  integer, parameter :: quad = merge(real128, maxval(real_kinds, real_kinds /= c_float .and. real_kinds /= &
      c_double), real128 > 0)

  ! wigner_dd and wigner_complex_dd.
  type, bind(c) :: pair
    real(c_double) :: hi, lo
  end type
  type, bind(c) :: complex_pair
    type(pair) :: re, im
  end type

  interface joined
    module procedure joined_real, joined_complex
  end interface

  ! wigner_options, with Fortran's order of arrays.
  type, bind(c) :: options
    integer(c_int32_t) :: method = 0, rounded = 0, zero_outside = 0, threads = 1
    integer(c_int32_t) :: column_major = 1, padded = 1, reserved(6) = 0
  end type

  ! One call: its options, and the first thing that went wrong.
  type :: outcome
    type(options) :: chosen
    integer :: code = 0
    character(:), allocatable :: message
  contains
    procedure :: ok, refuse, take, choose, double, whole, flag, require_shape, finish
  end type

  interface
    pure subroutine wigner_fortran_last_error(message, length) bind(c)
      import
      character(kind=c_char), intent(out) :: message(*)
      integer(c_size_t), value :: length
    end subroutine
  end interface

contains

  pure logical function ok(self)
    class(outcome), intent(in) :: self
    ok = self%code == 0
  end function

  pure subroutine refuse(self, code, message)
    class(outcome), intent(inout) :: self
    integer, intent(in) :: code
    character(*), intent(in) :: message
    if (.not. self%ok()) return
    self%code = code
    self%message = message
  end subroutine

  ! Takes the status of a C function.
  pure subroutine take(self, status)
    class(outcome), intent(inout) :: self
    integer(c_int), intent(in) :: status
    character(message_length, c_char) :: message
    if (status == 0) return
    call wigner_fortran_last_error(message, len(message, c_size_t))
    call self%refuse(int(status), trim(message))
  end subroutine

  pure subroutine choose(self, method, rounded, zero_outside, threads)
    class(outcome), intent(inout) :: self
    character(*), intent(in), optional :: method
    class(*), intent(in), optional :: rounded, zero_outside, threads
    character(*), parameter :: methods(5) = [character(15) :: "jacobi", "jacobi-plain", "jacobi-explicit", &
        "wigner", "fourier"]
    integer(c_int32_t) :: i, chosen(3)

    call self%flag("rounded", rounded, .false., chosen(1))
    call self%flag("zero_outside", zero_outside, .false., chosen(2))
    call self%whole("threads", threads, 1, chosen(3))
    self%chosen = options(rounded=chosen(1), zero_outside=chosen(2), threads=chosen(3))
    if (.not. present(method)) return
    do i = 1, size(methods, kind=c_int32_t)
      if (method == methods(i)) self%chosen%method = i
    end do
    if (self%chosen%method == 0) call self%refuse(wigner_error_value, "method = " // trim(method) &
        // " is unknown: it must be jacobi, jacobi-plain, jacobi-explicit, wigner or fourier")
  end subroutine

  ! Twice a quantum number, which may be an integer or a real.
  pure subroutine double(self, name, number, twice)
    class(outcome), intent(inout) :: self
    character(*), intent(in) :: name
    class(*), intent(in) :: number
    integer(c_int32_t), intent(out) :: twice
    real(c_double) :: x
    character(32) :: text

    twice = 0
    select type (number)
    type is (integer(c_int32_t))
      x = real(number, c_double)
    type is (integer(c_int64_t))
      x = real(number, c_double)
    type is (real(c_float))
      x = real(number, c_double)
    type is (real(c_double))
      x = real(number, c_double)
    type is (real(quad))
      x = real(number, c_double)
    class default
      call self%refuse(wigner_error_value, name // " is not a number: it must be an integer or a real")
      return
    end select
    if (is_half_integer(x)) then
      twice = int(2*x, c_int32_t)
    else
      write (text, "(g0)") x
      ! Compilers may leave out the zero before the point.
      if (text(1:1) == ".") text = "0" // text(:31)
      if (text(1:2) == "-.") text = "-0" // text(2:31)
      call self%refuse(wigner_error_value, name // " = " // trim(text) &
          // " is not a quantum number: it must be an integer or a half-integer, up to 10000000")
    end if
  end subroutine

  ! An integer argument, as C takes it.
  pure subroutine whole(self, name, number, default, found)
    class(outcome), intent(inout) :: self
    character(*), intent(in) :: name
    class(*), intent(in), optional :: number
    integer, intent(in) :: default
    integer(c_int32_t), intent(out) :: found
    integer(c_int64_t) :: wide

    wide = default
    if (present(number)) then
      select type (number)
      type is (integer(c_int32_t))
        wide = number
      type is (integer(c_int64_t))
        wide = number
      class default
        call self%refuse(wigner_error_value, name // " is of another type, but must be an integer")
      end select
    end if
    found = int(max(-int(huge(found), c_int64_t), min(wide, int(huge(found), c_int64_t))), c_int32_t)
    if (found /= wide) call self%refuse(wigner_error_limit, name // " = " // shown([int(wide, c_size_t)]) // &
        " is too large: it must fit 32 bits")
  end subroutine

  ! A logical argument, as 1 or 0.
  pure subroutine flag(self, name, given, default, found)
    class(outcome), intent(inout) :: self
    character(*), intent(in) :: name
    class(*), intent(in), optional :: given
    logical, intent(in) :: default
    integer(c_int32_t), intent(out) :: found

    found = merge(1_c_int32_t, 0_c_int32_t, default)
    if (.not. present(given)) return
    select type (given)
    type is (logical(c_int32_t))
      found = merge(1_c_int32_t, 0_c_int32_t, given)
    type is (logical(c_int64_t))
      found = merge(1_c_int32_t, 0_c_int32_t, given)
    class default
      call self%refuse(wigner_error_value, name // " is of another type, but must be a logical")
    end select
  end subroutine

  pure logical function is_half_integer(x)
    real(c_double), intent(in) :: x
    is_half_integer = abs(x) <= 1e7_c_double
    if (is_half_integer) is_half_integer = abs(2*x - int(2*x)) <= 0
  end function

  ! The same for elemental functions, which stop on an error.
  pure integer(c_int32_t) function doubled(name, x)
    character(*), intent(in) :: name
    real(c_double), intent(in) :: x
    if (is_half_integer(x)) then
      doubled = int(2*x, c_int32_t)
    else
      block
        type(outcome) :: it
        call it%double(name, x, doubled)
        call it%finish()
      end block
    end if
  end function

  pure subroutine require_shape(self, name, found, wanted)
    class(outcome), intent(inout) :: self
    character(*), intent(in) :: name
    integer(c_size_t), intent(in) :: found(:), wanted(:)

    if (size(found) == size(wanted)) then
      if (all(found == wanted)) return
    end if
    call self%refuse(wigner_error_length, name // " has the shape (" // shown(found) // "), but must have (" &
        // shown(wanted) // ")")
  end subroutine

  pure character(message_length) function padded(numbers)
    integer(c_size_t), intent(in) :: numbers(:)
    write (padded, '(*(i0, :, ", "))') numbers
  end function

  ! Not of deferred length, which gfortran keeps where threads share it.
  pure function shown(numbers)
    integer(c_size_t), intent(in) :: numbers(:)
    character(len_trim(padded(numbers))) :: shown
    shown = padded(numbers)
  end function

  ! Without stat, an error stops the program with its message.
  pure subroutine finish(self, stat, errmsg)
    class(outcome), intent(in) :: self
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    character(:), allocatable :: message

    if (present(stat)) then
      select type (stat)
      type is (integer(c_int32_t))
        stat = int(self%code, c_int32_t)
      type is (integer(c_int64_t))
        stat = int(self%code, c_int64_t)
      class default
        error stop "wigner: stat is of another type, but must be an integer"
      end select
    end if
    if (self%ok()) return
    if (present(errmsg)) errmsg = self%message
    message = "wigner: " // self%message
    if (.not. present(stat)) error stop message
  end subroutine

  pure subroutine stop_on_error(status)
    integer(c_int), intent(in) :: status
    type(outcome) :: it
    call it%take(status)
    call it%finish()
  end subroutine

  elemental type(pair) function split(x)
    real(quad), intent(in) :: x
    split%hi = real(x, c_double)
    split%lo = real(x - real(split%hi, quad), c_double)
  end function

  elemental real(quad) function joined_real(x)
    type(pair), intent(in) :: x
    joined_real = real(x%hi, quad) + real(x%lo, quad)
  end function

  elemental complex(quad) function joined_complex(z)
    type(complex_pair), intent(in) :: z
    joined_complex = cmplx(joined(z%re), joined(z%im), quad)
  end function

end module
