! Generated from templates/plans.fypp: change that, and run generate.
! Plans as plain values. Each holds a recipe, by which the library finds what it has built, or builds it again.
module wigner_plans
  use, intrinsic :: iso_c_binding
  use wigner_base
  implicit none
  private
  public :: handle, open_plan, close_plan, set_up, store, store_text

  ! As in src/fortran/recipe.rs.
  type, bind(c) :: recipe
    character(kind=c_char) :: name(24) = " "
    integer(c_int32_t) :: numbers(5) = 0, lists(6) = 0
    type(options) :: chosen
  end type

  type :: handle
    type(recipe), private :: described
  contains
    procedure :: free
  end type

  interface
    integer(c_int) function wigner_fortran_open(described, plan) bind(c)
      import
      type(recipe), intent(in) :: described
      type(c_ptr), intent(inout) :: plan
    end function
    integer(c_int) function wigner_fortran_list(values, length, number) bind(c)
      import
      real(c_double), intent(in) :: values(*)
      integer(c_size_t), value :: length
      integer(c_int32_t), intent(inout) :: number
    end function
    subroutine close_plan(plan) bind(c, name="wigner_fortran_close")
      import
      type(c_ptr), value :: plan
    end subroutine
    subroutine wigner_fortran_forget(described) bind(c)
      import
      type(recipe), intent(in) :: described
    end subroutine
  end interface

contains

  ! The C handle of a plan, until close_plan.
  subroutine open_plan(self, it, plan)
    class(handle), intent(in) :: self
    type(outcome), intent(inout) :: it
    type(c_ptr), intent(out) :: plan
    plan = c_null_ptr
    if (it%ok()) call it%take(wigner_fortran_open(self%described, plan))
  end subroutine

  ! Builds what the constructor of this name makes. After an error the plan is as it was.
  subroutine set_up(self, it, name, numbers, lists)
    class(handle), intent(inout) :: self
    type(outcome), intent(inout) :: it
    character(*), intent(in) :: name
    integer(c_int32_t), intent(in), optional :: numbers(:), lists(:)
    type(handle) :: made
    type(c_ptr) :: plan

    made%described%name(:len(name)) = transfer(name, "a", len(name))
    if (present(numbers)) made%described%numbers(:size(numbers)) = numbers
    if (present(lists)) made%described%lists(:size(lists)) = lists
    made%described%chosen = it%chosen
    call open_plan(made, it, plan)
    call close_plan(plan)
    if (it%ok()) self%described = made%described
  end subroutine

  ! The number by which a recipe names these values, or 0 if there are none.
  subroutine store(it, values, number)
    type(outcome), intent(inout) :: it
    real(c_double), intent(in), optional :: values(:)
    integer(c_int32_t), intent(out) :: number
    number = 0
    if (.not. present(values)) return
    if (it%ok()) call it%take(wigner_fortran_list(values, size(values, kind=c_size_t), number))
  end subroutine

  subroutine store_text(it, text, number)
    type(outcome), intent(inout) :: it
    character(*), intent(in) :: text
    integer(c_int32_t), intent(out) :: number
    integer :: i
    call store(it, [(real(ichar(text(i:i)), c_double), i = 1, len_trim(text))], number)
  end subroutine

  ! Empties this plan, and gives back its memory now. No program needs to, and copies stay right.
  subroutine free(self)
    class(handle), intent(inout) :: self
    type(recipe) :: empty
    call wigner_fortran_forget(self%described)
    self%described = empty
  end subroutine

end module
