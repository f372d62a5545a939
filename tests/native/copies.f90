! Every way to copy a plan leaves both right, whatever then happens to the other.
program copies
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use wigner
  implicit none

  type :: holder
    type(wigner_plan), allocatable :: plans(:)
  end type

  call in_a_type()
  call by_allocation()
  call in_threads()
  call with_lists()
  print '(a)', "copies of plans: passed"

contains

  include "worst.inc"

  subroutine require_spin_one(plan, what)
    type(wigner_plan), intent(in) :: plan
    character(*), intent(in) :: what
    real(dp) :: d(1)
    call plan%small_d_values(0, 0, [1.0_dp], d)
    if (.not. abs(d(1) - cos(1.0_dp)) <= 1e-15_dp) error stop what
  end subroutine

  subroutine in_a_type()
    type(holder) :: left, right
    allocate (left%plans(2))
    call left%plans(1)%init(1)
    right = left
    call left%plans(1)%free()
    call left%plans(1)%init(2)
    call require_spin_one(right%plans(1), "assignment of a type")
  end subroutine

  subroutine by_allocation()
    type(wigner_plan) :: plan, other
    type(wigner_plan), allocatable :: sourced, assigned, list(:)
    class(*), allocatable :: anything

    call plan%init(1)
    call other%init(3)
    allocate (sourced, source=plan)
    allocate (anything, source=plan)
    allocate (list(1), source=other)
    assigned = plan
    list = [list, plan]
    deallocate (anything)
    call require_spin_one(plan, "the source")
    call plan%free()
    call require_spin_one(sourced, "allocate with source")
    call require_spin_one(assigned, "assignment to an unallocated plan")
    call require_spin_one(list(2), "an array constructor")
  end subroutine

  subroutine in_threads()
    type(wigner_plan) :: plan, own
    integer :: i
    call plan%init(1)
    !$omp parallel do firstprivate(plan) private(own) num_threads(3)
    do i = 1, 30
      call own%init(i)
      own = plan
      call require_spin_one(own, "private")
      call own%free()
    end do
    call require_spin_one(plan, "firstprivate")
  end subroutine

  subroutine spoil(layout)
    type(wigner_layout), value :: layout
    call layout%free()
    call layout%pyscf([0, 2, 2])
  end subroutine

  subroutine with_lists()
    type(wigner_layout) :: layout
    real(dp) :: turned(3)
    call layout%pyscf([1])
    call spoil(layout)
    call layout%rotate([0.0_dp, 0.0_dp, 1.0_dp], turned, euler=[0.0_dp, 1.0_dp, 0.0_dp])
    if (.not. worst([abs(turned - [sin(1.0_dp), 0.0_dp, cos(1.0_dp)])]) <= 1e-15_dp) &
        error stop "a value dummy"
  end subroutine

end program
