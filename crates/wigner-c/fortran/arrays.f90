! Generated from templates/arrays.fypp: change that, and run generate.
! What is done to an array in a layout: rotating, converting and evaluating. The presets are in wigner_layouts.
module wigner_arrays
  use, intrinsic :: iso_c_binding
  use wigner_base
  use wigner_plans
  implicit none
  private
  public :: described_array, nearest_rotation

  type, extends(handle) :: described_array
  contains
    generic :: rotate => rotate_real, rotate_complex, rotate_real_single, rotate_complex_single
    procedure, private :: rotate_real, rotate_complex, rotate_real_single, rotate_complex_single
    generic :: convert => convert_real_to_real, convert_real_to_complex, convert_complex_to_real, &
        convert_complex_to_complex, convert_real_single_to_real_single, &
        convert_real_single_to_complex_single, convert_complex_single_to_real_single, &
        convert_complex_single_to_complex_single
    procedure, private :: convert_real_to_real, convert_real_to_complex, convert_complex_to_real, &
        convert_complex_to_complex, convert_real_single_to_real_single, &
        convert_real_single_to_complex_single, convert_complex_single_to_real_single, &
        convert_complex_single_to_complex_single
    generic :: evaluate => evaluate_real_to_real, evaluate_real_to_complex, evaluate_complex_to_real, &
        evaluate_complex_to_complex, evaluate_real_single_to_real_single, &
        evaluate_real_single_to_complex_single, evaluate_complex_single_to_real_single, &
        evaluate_complex_single_to_complex_single
    procedure, private :: evaluate_real_to_real, evaluate_real_to_complex, evaluate_complex_to_real, &
        evaluate_complex_to_complex, evaluate_real_single_to_real_single, &
        evaluate_real_single_to_complex_single, evaluate_complex_single_to_real_single, &
        evaluate_complex_single_to_complex_single
  end type

  ! The dimensions of an array, before and after those of its entries.
  type :: dimensions
    integer(c_size_t), allocatable :: before(:), after(:)
  end type

  ! Rotations, as the C library takes them.
  type :: turns
    integer(c_int32_t) :: form = 0
    real(c_double), allocatable :: numbers(:)
  end type

  interface
    integer(c_int) function wigner_layout_length(layout, length, rotated_length) bind(c)
      import
      type(c_ptr), value :: layout
      integer(c_size_t), intent(out) :: length, rotated_length
    end function
    integer(c_int) function wigner_fortran_layout_shape(layout, lengths) bind(c)
      import
      type(c_ptr), value :: layout
      integer(c_size_t), intent(out) :: lengths(*)
    end function
    integer(c_int) function wigner_layout_rotate(layout, data, data_length, inner, form, rotations, numbers, &
        out, length, chosen) bind(c)
      import
      type(c_ptr), value :: layout, data
      integer(c_size_t), value :: data_length, inner
      integer(c_int32_t), value :: form
      real(c_double), intent(in) :: rotations(*)
      integer(c_size_t), value :: numbers
      type(c_ptr), value :: out
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_layout_rotate_complex(layout, data, data_length, inner, form, rotations, &
        numbers, out, length, chosen) bind(c)
      import
      type(c_ptr), value :: layout, data
      integer(c_size_t), value :: data_length, inner
      integer(c_int32_t), value :: form
      real(c_double), intent(in) :: rotations(*)
      integer(c_size_t), value :: numbers
      type(c_ptr), value :: out
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_layout_rotate_f32(layout, data, data_length, inner, form, rotations, &
        numbers, out, length, chosen) bind(c)
      import
      type(c_ptr), value :: layout, data
      integer(c_size_t), value :: data_length, inner
      integer(c_int32_t), value :: form
      real(c_double), intent(in) :: rotations(*)
      integer(c_size_t), value :: numbers
      type(c_ptr), value :: out
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_layout_rotate_complex_f32(layout, data, data_length, inner, form, &
        rotations, numbers, out, length, chosen) bind(c)
      import
      type(c_ptr), value :: layout, data
      integer(c_size_t), value :: data_length, inner
      integer(c_int32_t), value :: form
      real(c_double), intent(in) :: rotations(*)
      integer(c_size_t), value :: numbers
      type(c_ptr), value :: out
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_layout_convert(layout, data_type, data, data_length, inner, to, truncate, &
        out_type, out, length) bind(c)
      import
      type(c_ptr), value :: layout
      integer(c_int32_t), value :: data_type
      type(c_ptr), value :: data
      integer(c_size_t), value :: data_length, inner
      type(c_ptr), value :: to
      integer(c_int32_t), value :: truncate, out_type
      type(c_ptr), value :: out
      integer(c_size_t), value :: length
    end function
    integer(c_int) function wigner_layout_evaluate(layout, data_type, data, data_length, inner, directions, &
        numbers, paired, out_type, out, length, chosen) bind(c)
      import
      type(c_ptr), value :: layout
      integer(c_int32_t), value :: data_type
      type(c_ptr), value :: data
      integer(c_size_t), value :: data_length, inner
      type(c_ptr), value :: directions
      integer(c_size_t), value :: numbers
      integer(c_int32_t), value :: paired, out_type
      type(c_ptr), value :: out
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_fortran_nearest_rotation(matrix, rows, columns, rotation) bind(c)
      import
      real(c_double), intent(in) :: matrix(*)
      integer(c_size_t), value :: rows, columns
      real(c_double), intent(inout) :: rotation(*)
    end function
  end interface

contains

  ! The rotation in a 3x3, 3x4 or 4x4 matrix that may also scale, shear or shift. A mirror stays one.
  subroutine nearest_rotation(matrix, rotation, stat, errmsg)
    real(c_double), intent(in) :: matrix(:, :)
    real(c_double), intent(inout) :: rotation(3, 3)
    real(c_double) :: by_rows(3, 3)
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    if (size(matrix, 1) < 3 .or. size(matrix, 1) > size(matrix, 2) .or. size(matrix, 2) > 4) then
      call it%require_shape("matrix", shape(matrix, c_size_t), [integer(c_size_t) :: 3, 3])
    end if
    if (it%ok()) call it%take(wigner_fortran_nearest_rotation(transpose(matrix), size(matrix, 1, c_size_t), &
        size(matrix, 2, c_size_t), by_rows))
    if (it%ok()) rotation = transpose(by_rows)
    call it%finish(stat, errmsg)
  end subroutine

  ! The shape of one vector of entries, which fills one dimension, or for shtools three.
  function entries(plan)
    type(c_ptr), intent(in) :: plan
    integer(c_size_t), allocatable :: entries(:)
    integer(c_size_t) :: lengths(3)
    integer(c_int) :: rank
    rank = wigner_fortran_layout_shape(plan, lengths)
    entries = lengths(:rank)
  end function

  ! Finds the entries in data of the shape `given`.
  subroutine locate(it, plan, given, dim, around)
    type(outcome), intent(inout) :: it
    type(c_ptr), intent(in) :: plan
    integer(c_size_t), intent(in) :: given(:)
    class(*), intent(in), optional :: dim
    type(dimensions), intent(out) :: around
    integer(c_int32_t) :: first

    call it%whole("dim", dim, 1, first)
    if (first < 1 .or. first > size(given)) call it%refuse(wigner_error_value, "dim = " // shown([int(first, &
        c_size_t)]) // " is out of range: the data have " // shown([size(given, kind=c_size_t)]) // &
        " dimensions")
    if (.not. it%ok()) return
    around%before = given(:first - 1)
    around%after = given(first + size(entries(plan)):)
    call it%require_shape("data", given, [around%before, entries(plan), around%after])
  end subroutine

  ! Takes the numbers of rotations that each have the shape `each`, if they are given.
  subroutine read_rotations(it, asked, name, each, given)
    type(outcome), intent(inout) :: it
    type(turns), intent(inout) :: asked
    character(*), intent(in) :: name
    integer(c_size_t), intent(in) :: each(:)
    real(c_double), intent(in), optional :: given(..)

    if (.not. present(given)) return
    if (asked%form /= 0) call it%refuse(wigner_error_value, "two forms of rotation are given: choose one")
    asked%form = int(product(each), c_int32_t)
    select rank (given)
    rank (1)
      call it%require_shape(name, shape(given, c_size_t), each)
      asked%numbers = given
    rank (2)
      call it%require_shape(name, shape(given, c_size_t), [each, spread(size(given, 2, c_size_t), 1, 2 - &
          size(each))])
      asked%numbers = reshape(given, [size(given, kind=c_size_t)])
    rank (3)
      call it%require_shape(name, shape(given, c_size_t), [each, size(given, 3, c_size_t)])
      asked%numbers = reshape(given, [size(given, kind=c_size_t)])
    rank default
      call it%require_shape(name, shape(given, c_size_t), each)
    end select
  end subroutine

  subroutine read_turns(it, asked, euler, quaternion, matrix)
    type(outcome), intent(inout) :: it
    type(turns), intent(out) :: asked
    real(c_double), intent(in), optional :: euler(..), quaternion(..), matrix(..)

    call read_rotations(it, asked, "euler", [3_c_size_t], euler)
    call read_rotations(it, asked, "quaternion", [4_c_size_t], quaternion)
    call read_rotations(it, asked, "matrix", [3_c_size_t, 3_c_size_t], matrix)
    if (asked%form == 0) call it%refuse(wigner_error_value, &
        "no rotation is given: pass euler, quaternion or matrix")
  end subroutine

  subroutine require_rotated_shape(it, plan, around, found)
    type(outcome), intent(inout) :: it
    type(c_ptr), intent(in) :: plan
    type(dimensions), intent(in) :: around
    integer(c_size_t), intent(in) :: found(:)
    integer(c_size_t), allocatable :: own(:)
    integer(c_size_t) :: length, rotated_length

    if (it%ok()) call it%take(wigner_layout_length(plan, length, rotated_length))
    if (.not. it%ok()) return
    allocate (own, source=entries(plan))
    if (size(own) == 1) own = rotated_length
    call it%require_shape("out", found, [around%before, own, around%after])
  end subroutine

  ! Checks directions(3[, ...]) and the result. Directions that are not paired take the place of the entries.
  subroutine require_evaluated_shape(it, around, of_directions, paired, found)
    type(outcome), intent(inout) :: it
    type(dimensions), intent(in) :: around
    integer(c_size_t), intent(in) :: of_directions(:), found(:)
    integer(c_int32_t), intent(in) :: paired

    if (paired /= 0) then
      call it%require_shape("directions", of_directions, [3_c_size_t, around%after])
      call it%require_shape("out", found, [around%before, around%after])
    else
      call it%require_shape("directions", of_directions, [3_c_size_t, of_directions(2:)])
      call it%require_shape("out", found, [around%before, of_directions(2:), around%after])
    end if
  end subroutine

  ! Rotates data of any rank, whose entries run along the dimension dim, 1 by default.
  ! Give euler(3), quaternion(4) or matrix(3, 3). A further, last dimension holds one rotation for each
  ! index after dim, or one for each vector.
  subroutine rotate_real(self, data, out, euler, quaternion, matrix, dim, threads, stat, errmsg)
    class(described_array), intent(in) :: self
    real(c_double), intent(in), contiguous, target :: data(..)
    real(c_double), intent(inout), contiguous, target :: out(..)
    class(*), intent(in), optional :: dim
    type(dimensions) :: around
    type(c_ptr) :: plan
    real(c_double), intent(in), optional :: euler(..), quaternion(..), matrix(..)
    type(turns) :: asked
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(threads=threads)
    call read_turns(it, asked, euler, quaternion, matrix)
    call open_plan(self, it, plan)
    call locate(it, plan, shape(data, c_size_t), dim, around)
    call require_rotated_shape(it, plan, around, shape(out, c_size_t))
    if (it%ok() .and. size(data, kind=c_size_t) > 0) call it%take(wigner_layout_rotate(plan, c_loc(data), &
        size(data, kind=c_size_t), product(around%before), asked%form, asked%numbers, size(asked%numbers, &
        kind=c_size_t), c_loc(out), size(out, kind=c_size_t), it%chosen))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! Rotates data of any rank, whose entries run along the dimension dim, 1 by default.
  ! Give euler(3), quaternion(4) or matrix(3, 3). A further, last dimension holds one rotation for each
  ! index after dim, or one for each vector.
  subroutine rotate_complex(self, data, out, euler, quaternion, matrix, dim, threads, stat, errmsg)
    class(described_array), intent(in) :: self
    complex(c_double_complex), intent(in), contiguous, target :: data(..)
    complex(c_double_complex), intent(inout), contiguous, target :: out(..)
    class(*), intent(in), optional :: dim
    type(dimensions) :: around
    type(c_ptr) :: plan
    real(c_double), intent(in), optional :: euler(..), quaternion(..), matrix(..)
    type(turns) :: asked
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(threads=threads)
    call read_turns(it, asked, euler, quaternion, matrix)
    call open_plan(self, it, plan)
    call locate(it, plan, shape(data, c_size_t), dim, around)
    call require_rotated_shape(it, plan, around, shape(out, c_size_t))
    if (it%ok() .and. size(data, kind=c_size_t) > 0) call it%take(wigner_layout_rotate_complex(plan, &
        c_loc(data), size(data, kind=c_size_t), product(around%before), asked%form, asked%numbers, &
        size(asked%numbers, kind=c_size_t), c_loc(out), size(out, kind=c_size_t), it%chosen))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! Rotates data of any rank, whose entries run along the dimension dim, 1 by default.
  ! Give euler(3), quaternion(4) or matrix(3, 3). A further, last dimension holds one rotation for each
  ! index after dim, or one for each vector.
  subroutine rotate_real_single(self, data, out, euler, quaternion, matrix, dim, threads, stat, errmsg)
    class(described_array), intent(in) :: self
    real(c_float), intent(in), contiguous, target :: data(..)
    real(c_float), intent(inout), contiguous, target :: out(..)
    class(*), intent(in), optional :: dim
    type(dimensions) :: around
    type(c_ptr) :: plan
    real(c_double), intent(in), optional :: euler(..), quaternion(..), matrix(..)
    type(turns) :: asked
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(threads=threads)
    call read_turns(it, asked, euler, quaternion, matrix)
    call open_plan(self, it, plan)
    call locate(it, plan, shape(data, c_size_t), dim, around)
    call require_rotated_shape(it, plan, around, shape(out, c_size_t))
    if (it%ok() .and. size(data, kind=c_size_t) > 0) call it%take(wigner_layout_rotate_f32(plan, &
        c_loc(data), size(data, kind=c_size_t), product(around%before), asked%form, asked%numbers, &
        size(asked%numbers, kind=c_size_t), c_loc(out), size(out, kind=c_size_t), it%chosen))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! Rotates data of any rank, whose entries run along the dimension dim, 1 by default.
  ! Give euler(3), quaternion(4) or matrix(3, 3). A further, last dimension holds one rotation for each
  ! index after dim, or one for each vector.
  subroutine rotate_complex_single(self, data, out, euler, quaternion, matrix, dim, threads, stat, errmsg)
    class(described_array), intent(in) :: self
    complex(c_float_complex), intent(in), contiguous, target :: data(..)
    complex(c_float_complex), intent(inout), contiguous, target :: out(..)
    class(*), intent(in), optional :: dim
    type(dimensions) :: around
    type(c_ptr) :: plan
    real(c_double), intent(in), optional :: euler(..), quaternion(..), matrix(..)
    type(turns) :: asked
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(threads=threads)
    call read_turns(it, asked, euler, quaternion, matrix)
    call open_plan(self, it, plan)
    call locate(it, plan, shape(data, c_size_t), dim, around)
    call require_rotated_shape(it, plan, around, shape(out, c_size_t))
    if (it%ok() .and. size(data, kind=c_size_t) > 0) call it%take(wigner_layout_rotate_complex_f32(plan, &
        c_loc(data), size(data, kind=c_size_t), product(around%before), asked%form, asked%numbers, &
        size(asked%numbers, kind=c_size_t), c_loc(out), size(out, kind=c_size_t), it%chosen))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! The coefficients of the same functions in the layout `to`. A degree that it lacks is refused, unless truncate.
  subroutine convert_real_to_real(self, data, to, out, dim, truncate, stat, errmsg)
    class(described_array), intent(in) :: self
    real(c_double), intent(in), contiguous, target :: data(..)
    real(c_double), intent(inout), contiguous, target :: out(..)
    class(*), intent(in), optional :: dim
    type(dimensions) :: around
    type(c_ptr) :: plan
    class(described_array), intent(in) :: to
    class(*), intent(in), optional :: truncate
    integer(c_int32_t) :: drops
    type(c_ptr) :: other
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%flag("truncate", truncate, .false., drops)
    call open_plan(self, it, plan)
    call locate(it, plan, shape(data, c_size_t), dim, around)
    call open_plan(to, it, other)
    if (it%ok()) call it%require_shape("out", shape(out, c_size_t), [around%before, entries(other), &
        around%after])
    if (it%ok() .and. size(data, kind=c_size_t) > 0) call it%take(wigner_layout_convert(plan, 1_c_int32_t, &
        c_loc(data), size(data, kind=c_size_t), product(around%before), other, drops, 1_c_int32_t, &
        c_loc(out), size(out, kind=c_size_t)))
    call close_plan(other)
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! The values in directions(3[, ...]), whose further dimensions take the place of the entries in out.
  ! If paired, each index after dim has its own direction, and out lacks the entries' dimension.
  subroutine evaluate_real_to_real(self, data, directions, out, dim, paired, threads, stat, errmsg)
    class(described_array), intent(in) :: self
    real(c_double), intent(in), contiguous, target :: data(..)
    real(c_double), intent(inout), contiguous, target :: out(..)
    class(*), intent(in), optional :: dim
    type(dimensions) :: around
    type(c_ptr) :: plan
    real(c_double), intent(in), contiguous, target :: directions(..)
    class(*), intent(in), optional :: paired
    integer(c_int32_t) :: pairs
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(threads=threads)
    call it%flag("paired", paired, .false., pairs)
    call open_plan(self, it, plan)
    call locate(it, plan, shape(data, c_size_t), dim, around)
    if (it%ok()) call require_evaluated_shape(it, around, shape(directions, c_size_t), pairs, shape(out, &
        c_size_t))
    if (it%ok() .and. size(out, kind=c_size_t) > 0) call it%take(wigner_layout_evaluate(plan, 1_c_int32_t, &
        c_loc(data), size(data, kind=c_size_t), product(around%before), c_loc(directions), size(directions, &
        kind=c_size_t), pairs, 1_c_int32_t, c_loc(out), size(out, kind=c_size_t), it%chosen))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! The coefficients of the same functions in the layout `to`. A degree that it lacks is refused, unless truncate.
  subroutine convert_real_to_complex(self, data, to, out, dim, truncate, stat, errmsg)
    class(described_array), intent(in) :: self
    real(c_double), intent(in), contiguous, target :: data(..)
    complex(c_double_complex), intent(inout), contiguous, target :: out(..)
    class(*), intent(in), optional :: dim
    type(dimensions) :: around
    type(c_ptr) :: plan
    class(described_array), intent(in) :: to
    class(*), intent(in), optional :: truncate
    integer(c_int32_t) :: drops
    type(c_ptr) :: other
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%flag("truncate", truncate, .false., drops)
    call open_plan(self, it, plan)
    call locate(it, plan, shape(data, c_size_t), dim, around)
    call open_plan(to, it, other)
    if (it%ok()) call it%require_shape("out", shape(out, c_size_t), [around%before, entries(other), &
        around%after])
    if (it%ok() .and. size(data, kind=c_size_t) > 0) call it%take(wigner_layout_convert(plan, 1_c_int32_t, &
        c_loc(data), size(data, kind=c_size_t), product(around%before), other, drops, 2_c_int32_t, &
        c_loc(out), size(out, kind=c_size_t)))
    call close_plan(other)
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! The values in directions(3[, ...]), whose further dimensions take the place of the entries in out.
  ! If paired, each index after dim has its own direction, and out lacks the entries' dimension.
  subroutine evaluate_real_to_complex(self, data, directions, out, dim, paired, threads, stat, errmsg)
    class(described_array), intent(in) :: self
    real(c_double), intent(in), contiguous, target :: data(..)
    complex(c_double_complex), intent(inout), contiguous, target :: out(..)
    class(*), intent(in), optional :: dim
    type(dimensions) :: around
    type(c_ptr) :: plan
    real(c_double), intent(in), contiguous, target :: directions(..)
    class(*), intent(in), optional :: paired
    integer(c_int32_t) :: pairs
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(threads=threads)
    call it%flag("paired", paired, .false., pairs)
    call open_plan(self, it, plan)
    call locate(it, plan, shape(data, c_size_t), dim, around)
    if (it%ok()) call require_evaluated_shape(it, around, shape(directions, c_size_t), pairs, shape(out, &
        c_size_t))
    if (it%ok() .and. size(out, kind=c_size_t) > 0) call it%take(wigner_layout_evaluate(plan, 1_c_int32_t, &
        c_loc(data), size(data, kind=c_size_t), product(around%before), c_loc(directions), size(directions, &
        kind=c_size_t), pairs, 2_c_int32_t, c_loc(out), size(out, kind=c_size_t), it%chosen))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! The coefficients of the same functions in the layout `to`. A degree that it lacks is refused, unless truncate.
  subroutine convert_complex_to_real(self, data, to, out, dim, truncate, stat, errmsg)
    class(described_array), intent(in) :: self
    complex(c_double_complex), intent(in), contiguous, target :: data(..)
    real(c_double), intent(inout), contiguous, target :: out(..)
    class(*), intent(in), optional :: dim
    type(dimensions) :: around
    type(c_ptr) :: plan
    class(described_array), intent(in) :: to
    class(*), intent(in), optional :: truncate
    integer(c_int32_t) :: drops
    type(c_ptr) :: other
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%flag("truncate", truncate, .false., drops)
    call open_plan(self, it, plan)
    call locate(it, plan, shape(data, c_size_t), dim, around)
    call open_plan(to, it, other)
    if (it%ok()) call it%require_shape("out", shape(out, c_size_t), [around%before, entries(other), &
        around%after])
    if (it%ok() .and. size(data, kind=c_size_t) > 0) call it%take(wigner_layout_convert(plan, 2_c_int32_t, &
        c_loc(data), size(data, kind=c_size_t), product(around%before), other, drops, 1_c_int32_t, &
        c_loc(out), size(out, kind=c_size_t)))
    call close_plan(other)
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! The values in directions(3[, ...]), whose further dimensions take the place of the entries in out.
  ! If paired, each index after dim has its own direction, and out lacks the entries' dimension.
  subroutine evaluate_complex_to_real(self, data, directions, out, dim, paired, threads, stat, errmsg)
    class(described_array), intent(in) :: self
    complex(c_double_complex), intent(in), contiguous, target :: data(..)
    real(c_double), intent(inout), contiguous, target :: out(..)
    class(*), intent(in), optional :: dim
    type(dimensions) :: around
    type(c_ptr) :: plan
    real(c_double), intent(in), contiguous, target :: directions(..)
    class(*), intent(in), optional :: paired
    integer(c_int32_t) :: pairs
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(threads=threads)
    call it%flag("paired", paired, .false., pairs)
    call open_plan(self, it, plan)
    call locate(it, plan, shape(data, c_size_t), dim, around)
    if (it%ok()) call require_evaluated_shape(it, around, shape(directions, c_size_t), pairs, shape(out, &
        c_size_t))
    if (it%ok() .and. size(out, kind=c_size_t) > 0) call it%take(wigner_layout_evaluate(plan, 2_c_int32_t, &
        c_loc(data), size(data, kind=c_size_t), product(around%before), c_loc(directions), size(directions, &
        kind=c_size_t), pairs, 1_c_int32_t, c_loc(out), size(out, kind=c_size_t), it%chosen))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! The coefficients of the same functions in the layout `to`. A degree that it lacks is refused, unless truncate.
  subroutine convert_complex_to_complex(self, data, to, out, dim, truncate, stat, errmsg)
    class(described_array), intent(in) :: self
    complex(c_double_complex), intent(in), contiguous, target :: data(..)
    complex(c_double_complex), intent(inout), contiguous, target :: out(..)
    class(*), intent(in), optional :: dim
    type(dimensions) :: around
    type(c_ptr) :: plan
    class(described_array), intent(in) :: to
    class(*), intent(in), optional :: truncate
    integer(c_int32_t) :: drops
    type(c_ptr) :: other
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%flag("truncate", truncate, .false., drops)
    call open_plan(self, it, plan)
    call locate(it, plan, shape(data, c_size_t), dim, around)
    call open_plan(to, it, other)
    if (it%ok()) call it%require_shape("out", shape(out, c_size_t), [around%before, entries(other), &
        around%after])
    if (it%ok() .and. size(data, kind=c_size_t) > 0) call it%take(wigner_layout_convert(plan, 2_c_int32_t, &
        c_loc(data), size(data, kind=c_size_t), product(around%before), other, drops, 2_c_int32_t, &
        c_loc(out), size(out, kind=c_size_t)))
    call close_plan(other)
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! The values in directions(3[, ...]), whose further dimensions take the place of the entries in out.
  ! If paired, each index after dim has its own direction, and out lacks the entries' dimension.
  subroutine evaluate_complex_to_complex(self, data, directions, out, dim, paired, threads, stat, errmsg)
    class(described_array), intent(in) :: self
    complex(c_double_complex), intent(in), contiguous, target :: data(..)
    complex(c_double_complex), intent(inout), contiguous, target :: out(..)
    class(*), intent(in), optional :: dim
    type(dimensions) :: around
    type(c_ptr) :: plan
    real(c_double), intent(in), contiguous, target :: directions(..)
    class(*), intent(in), optional :: paired
    integer(c_int32_t) :: pairs
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(threads=threads)
    call it%flag("paired", paired, .false., pairs)
    call open_plan(self, it, plan)
    call locate(it, plan, shape(data, c_size_t), dim, around)
    if (it%ok()) call require_evaluated_shape(it, around, shape(directions, c_size_t), pairs, shape(out, &
        c_size_t))
    if (it%ok() .and. size(out, kind=c_size_t) > 0) call it%take(wigner_layout_evaluate(plan, 2_c_int32_t, &
        c_loc(data), size(data, kind=c_size_t), product(around%before), c_loc(directions), size(directions, &
        kind=c_size_t), pairs, 2_c_int32_t, c_loc(out), size(out, kind=c_size_t), it%chosen))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! The coefficients of the same functions in the layout `to`. A degree that it lacks is refused, unless truncate.
  subroutine convert_real_single_to_real_single(self, data, to, out, dim, truncate, stat, errmsg)
    class(described_array), intent(in) :: self
    real(c_float), intent(in), contiguous, target :: data(..)
    real(c_float), intent(inout), contiguous, target :: out(..)
    class(*), intent(in), optional :: dim
    type(dimensions) :: around
    type(c_ptr) :: plan
    class(described_array), intent(in) :: to
    class(*), intent(in), optional :: truncate
    integer(c_int32_t) :: drops
    type(c_ptr) :: other
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%flag("truncate", truncate, .false., drops)
    call open_plan(self, it, plan)
    call locate(it, plan, shape(data, c_size_t), dim, around)
    call open_plan(to, it, other)
    if (it%ok()) call it%require_shape("out", shape(out, c_size_t), [around%before, entries(other), &
        around%after])
    if (it%ok() .and. size(data, kind=c_size_t) > 0) call it%take(wigner_layout_convert(plan, 3_c_int32_t, &
        c_loc(data), size(data, kind=c_size_t), product(around%before), other, drops, 3_c_int32_t, &
        c_loc(out), size(out, kind=c_size_t)))
    call close_plan(other)
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! The values in directions(3[, ...]), whose further dimensions take the place of the entries in out.
  ! If paired, each index after dim has its own direction, and out lacks the entries' dimension.
  subroutine evaluate_real_single_to_real_single(self, data, directions, out, dim, paired, threads, stat, &
      errmsg)
    class(described_array), intent(in) :: self
    real(c_float), intent(in), contiguous, target :: data(..)
    real(c_float), intent(inout), contiguous, target :: out(..)
    class(*), intent(in), optional :: dim
    type(dimensions) :: around
    type(c_ptr) :: plan
    real(c_double), intent(in), contiguous, target :: directions(..)
    class(*), intent(in), optional :: paired
    integer(c_int32_t) :: pairs
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(threads=threads)
    call it%flag("paired", paired, .false., pairs)
    call open_plan(self, it, plan)
    call locate(it, plan, shape(data, c_size_t), dim, around)
    if (it%ok()) call require_evaluated_shape(it, around, shape(directions, c_size_t), pairs, shape(out, &
        c_size_t))
    if (it%ok() .and. size(out, kind=c_size_t) > 0) call it%take(wigner_layout_evaluate(plan, 3_c_int32_t, &
        c_loc(data), size(data, kind=c_size_t), product(around%before), c_loc(directions), size(directions, &
        kind=c_size_t), pairs, 3_c_int32_t, c_loc(out), size(out, kind=c_size_t), it%chosen))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! The coefficients of the same functions in the layout `to`. A degree that it lacks is refused, unless truncate.
  subroutine convert_real_single_to_complex_single(self, data, to, out, dim, truncate, stat, errmsg)
    class(described_array), intent(in) :: self
    real(c_float), intent(in), contiguous, target :: data(..)
    complex(c_float_complex), intent(inout), contiguous, target :: out(..)
    class(*), intent(in), optional :: dim
    type(dimensions) :: around
    type(c_ptr) :: plan
    class(described_array), intent(in) :: to
    class(*), intent(in), optional :: truncate
    integer(c_int32_t) :: drops
    type(c_ptr) :: other
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%flag("truncate", truncate, .false., drops)
    call open_plan(self, it, plan)
    call locate(it, plan, shape(data, c_size_t), dim, around)
    call open_plan(to, it, other)
    if (it%ok()) call it%require_shape("out", shape(out, c_size_t), [around%before, entries(other), &
        around%after])
    if (it%ok() .and. size(data, kind=c_size_t) > 0) call it%take(wigner_layout_convert(plan, 3_c_int32_t, &
        c_loc(data), size(data, kind=c_size_t), product(around%before), other, drops, 4_c_int32_t, &
        c_loc(out), size(out, kind=c_size_t)))
    call close_plan(other)
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! The values in directions(3[, ...]), whose further dimensions take the place of the entries in out.
  ! If paired, each index after dim has its own direction, and out lacks the entries' dimension.
  subroutine evaluate_real_single_to_complex_single(self, data, directions, out, dim, paired, threads, stat, &
      errmsg)
    class(described_array), intent(in) :: self
    real(c_float), intent(in), contiguous, target :: data(..)
    complex(c_float_complex), intent(inout), contiguous, target :: out(..)
    class(*), intent(in), optional :: dim
    type(dimensions) :: around
    type(c_ptr) :: plan
    real(c_double), intent(in), contiguous, target :: directions(..)
    class(*), intent(in), optional :: paired
    integer(c_int32_t) :: pairs
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(threads=threads)
    call it%flag("paired", paired, .false., pairs)
    call open_plan(self, it, plan)
    call locate(it, plan, shape(data, c_size_t), dim, around)
    if (it%ok()) call require_evaluated_shape(it, around, shape(directions, c_size_t), pairs, shape(out, &
        c_size_t))
    if (it%ok() .and. size(out, kind=c_size_t) > 0) call it%take(wigner_layout_evaluate(plan, 3_c_int32_t, &
        c_loc(data), size(data, kind=c_size_t), product(around%before), c_loc(directions), size(directions, &
        kind=c_size_t), pairs, 4_c_int32_t, c_loc(out), size(out, kind=c_size_t), it%chosen))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! The coefficients of the same functions in the layout `to`. A degree that it lacks is refused, unless truncate.
  subroutine convert_complex_single_to_real_single(self, data, to, out, dim, truncate, stat, errmsg)
    class(described_array), intent(in) :: self
    complex(c_float_complex), intent(in), contiguous, target :: data(..)
    real(c_float), intent(inout), contiguous, target :: out(..)
    class(*), intent(in), optional :: dim
    type(dimensions) :: around
    type(c_ptr) :: plan
    class(described_array), intent(in) :: to
    class(*), intent(in), optional :: truncate
    integer(c_int32_t) :: drops
    type(c_ptr) :: other
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%flag("truncate", truncate, .false., drops)
    call open_plan(self, it, plan)
    call locate(it, plan, shape(data, c_size_t), dim, around)
    call open_plan(to, it, other)
    if (it%ok()) call it%require_shape("out", shape(out, c_size_t), [around%before, entries(other), &
        around%after])
    if (it%ok() .and. size(data, kind=c_size_t) > 0) call it%take(wigner_layout_convert(plan, 4_c_int32_t, &
        c_loc(data), size(data, kind=c_size_t), product(around%before), other, drops, 3_c_int32_t, &
        c_loc(out), size(out, kind=c_size_t)))
    call close_plan(other)
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! The values in directions(3[, ...]), whose further dimensions take the place of the entries in out.
  ! If paired, each index after dim has its own direction, and out lacks the entries' dimension.
  subroutine evaluate_complex_single_to_real_single(self, data, directions, out, dim, paired, threads, stat, &
      errmsg)
    class(described_array), intent(in) :: self
    complex(c_float_complex), intent(in), contiguous, target :: data(..)
    real(c_float), intent(inout), contiguous, target :: out(..)
    class(*), intent(in), optional :: dim
    type(dimensions) :: around
    type(c_ptr) :: plan
    real(c_double), intent(in), contiguous, target :: directions(..)
    class(*), intent(in), optional :: paired
    integer(c_int32_t) :: pairs
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(threads=threads)
    call it%flag("paired", paired, .false., pairs)
    call open_plan(self, it, plan)
    call locate(it, plan, shape(data, c_size_t), dim, around)
    if (it%ok()) call require_evaluated_shape(it, around, shape(directions, c_size_t), pairs, shape(out, &
        c_size_t))
    if (it%ok() .and. size(out, kind=c_size_t) > 0) call it%take(wigner_layout_evaluate(plan, 4_c_int32_t, &
        c_loc(data), size(data, kind=c_size_t), product(around%before), c_loc(directions), size(directions, &
        kind=c_size_t), pairs, 3_c_int32_t, c_loc(out), size(out, kind=c_size_t), it%chosen))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! The coefficients of the same functions in the layout `to`. A degree that it lacks is refused, unless truncate.
  subroutine convert_complex_single_to_complex_single(self, data, to, out, dim, truncate, stat, errmsg)
    class(described_array), intent(in) :: self
    complex(c_float_complex), intent(in), contiguous, target :: data(..)
    complex(c_float_complex), intent(inout), contiguous, target :: out(..)
    class(*), intent(in), optional :: dim
    type(dimensions) :: around
    type(c_ptr) :: plan
    class(described_array), intent(in) :: to
    class(*), intent(in), optional :: truncate
    integer(c_int32_t) :: drops
    type(c_ptr) :: other
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%flag("truncate", truncate, .false., drops)
    call open_plan(self, it, plan)
    call locate(it, plan, shape(data, c_size_t), dim, around)
    call open_plan(to, it, other)
    if (it%ok()) call it%require_shape("out", shape(out, c_size_t), [around%before, entries(other), &
        around%after])
    if (it%ok() .and. size(data, kind=c_size_t) > 0) call it%take(wigner_layout_convert(plan, 4_c_int32_t, &
        c_loc(data), size(data, kind=c_size_t), product(around%before), other, drops, 4_c_int32_t, &
        c_loc(out), size(out, kind=c_size_t)))
    call close_plan(other)
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! The values in directions(3[, ...]), whose further dimensions take the place of the entries in out.
  ! If paired, each index after dim has its own direction, and out lacks the entries' dimension.
  subroutine evaluate_complex_single_to_complex_single(self, data, directions, out, dim, paired, threads, &
      stat, errmsg)
    class(described_array), intent(in) :: self
    complex(c_float_complex), intent(in), contiguous, target :: data(..)
    complex(c_float_complex), intent(inout), contiguous, target :: out(..)
    class(*), intent(in), optional :: dim
    type(dimensions) :: around
    type(c_ptr) :: plan
    real(c_double), intent(in), contiguous, target :: directions(..)
    class(*), intent(in), optional :: paired
    integer(c_int32_t) :: pairs
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(threads=threads)
    call it%flag("paired", paired, .false., pairs)
    call open_plan(self, it, plan)
    call locate(it, plan, shape(data, c_size_t), dim, around)
    if (it%ok()) call require_evaluated_shape(it, around, shape(directions, c_size_t), pairs, shape(out, &
        c_size_t))
    if (it%ok() .and. size(out, kind=c_size_t) > 0) call it%take(wigner_layout_evaluate(plan, 4_c_int32_t, &
        c_loc(data), size(data, kind=c_size_t), product(around%before), c_loc(directions), size(directions, &
        kind=c_size_t), pairs, 4_c_int32_t, c_loc(out), size(out, kind=c_size_t), it%chosen))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

end module
