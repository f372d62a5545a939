! What the parts of the module share: options, errors, and handles that free themselves.
module wigner_base
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: options, outcome, handle, doubled, c_text, stop_on_error
  public :: wigner_error_value, wigner_error_pointer, wigner_error_length, wigner_error_limit, &
      wigner_error_internal

  ! The values of stat, as in wigner.h.
  integer, parameter :: wigner_error_value = 1, wigner_error_pointer = 2, wigner_error_length = 3, &
      wigner_error_limit = 4, wigner_error_internal = 5

  integer, parameter :: message_length = 400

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
    procedure :: ok, refuse, take, choose, double, require_shape, finish
  end type

  ! A plan in the C library. Assignment shares it, and the last copy to go frees it.
  type :: handle
    type(c_ptr) :: pointer = c_null_ptr
  contains
    procedure :: free
    procedure, private :: share
    generic :: assignment(=) => share
    final :: finalize
  end type

  interface
    pure subroutine wigner_fortran_last_error(message, length) bind(c)
      import
      character(kind=c_char), intent(out) :: message(*)
      integer(c_size_t), value :: length
    end subroutine

    type(c_ptr) function wigner_fortran_copy(pointer) bind(c)
      import
      type(c_ptr), value :: pointer
    end function

    subroutine wigner_fortran_free(pointer) bind(c)
      import
      type(c_ptr), value :: pointer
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
    call self%refuse(status, trim(message))
  end subroutine

  pure subroutine choose(self, method, rounded, zero_outside, threads)
    class(outcome), intent(inout) :: self
    character(*), intent(in), optional :: method
    logical, intent(in), optional :: rounded, zero_outside
    integer, intent(in), optional :: threads
    character(*), parameter :: methods(5) = [character(15) :: "jacobi", "jacobi-plain", "jacobi-explicit", &
        "wigner", "fourier"]
    integer :: i

    if (present(rounded)) self%chosen%rounded = merge(1, 0, rounded)
    if (present(zero_outside)) self%chosen%zero_outside = merge(1, 0, zero_outside)
    if (present(threads)) self%chosen%threads = threads
    if (.not. present(method)) return
    do i = 1, size(methods)
      if (method == methods(i)) self%chosen%method = i
    end do
    if (self%chosen%method == 0) call self%refuse(wigner_error_value, "method = " // trim(method) &
        // " is unknown: it must be jacobi, jacobi-plain, jacobi-explicit, wigner or fourier")
  end subroutine

  ! Twice a quantum number, which may be an integer or a real of either kind.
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
      x = number
    type is (integer(c_int64_t))
      x = real(number, c_double)
    type is (real(c_float))
      x = number
    type is (real(c_double))
      x = number
    class default
      call self%refuse(wigner_error_value, name // " is not a number: it must be an integer or a real")
      return
    end select
    if (is_half_integer(x)) then
      twice = int(2*x, c_int32_t)
    else
      write (text, "(g0)") x
      call self%refuse(wigner_error_value, name // " = " // trim(text) &
          // " is not a quantum number: it must be an integer or a half-integer, up to 10000000")
    end if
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
    integer, intent(in) :: found(:), wanted(:)
    character(message_length) :: texts(2)

    if (size(found) == size(wanted)) then
      if (all(found == wanted)) return
    end if
    write (texts(1), '(*(i0, :, ", "))') found
    write (texts(2), '(*(i0, :, ", "))') wanted
    call self%refuse(wigner_error_length, name // " has the shape (" // trim(texts(1)) &
        // "), but must have (" // trim(texts(2)) // ")")
  end subroutine

  ! Without stat, an error stops the program with its message.
  pure subroutine finish(self, stat, errmsg)
    class(outcome), intent(in) :: self
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    character(:), allocatable :: message

    if (present(stat)) stat = self%code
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

  pure function c_text(text)
    character(*), intent(in) :: text
    character(len_trim(text) + 1, c_char) :: c_text
    c_text = trim(text) // c_null_char
  end function

  ! Frees the plan now, and takes another if one is given.
  subroutine free(self, replacement)
    class(handle), intent(inout) :: self
    type(c_ptr), intent(in), optional :: replacement
    call wigner_fortran_free(self%pointer)
    self%pointer = c_null_ptr
    if (present(replacement)) self%pointer = replacement
  end subroutine

  impure elemental subroutine share(self, other)
    class(handle), intent(inout) :: self
    class(handle), intent(in) :: other
    call self%free(wigner_fortran_copy(other%pointer))
  end subroutine

  impure elemental subroutine finalize(self)
    type(handle), intent(inout) :: self
    call self%free()
  end subroutine

end module
