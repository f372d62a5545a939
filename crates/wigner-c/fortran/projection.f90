! Generated from templates/projection.fypp: change that, and run generate.
! Projection onto good angular momentum. Threads may share a projector.
module wigner_projection
  use, intrinsic :: iso_c_binding
  use wigner_base
  use wigner_plans
  implicit none
  private
  public :: axial_projector, triaxial_projector

  ! (j + 1/2) times the integral of d^j_mk K sin(theta), for j = max(|m|, |k|) ... j_max.
  type, extends(handle) :: axial_projector
  contains
    procedure :: init => axial_init, on_mesh => axial_on_mesh, points => axial_points
    generic :: project => axial_real_int32, axial_real_int64, axial_complex_int32, axial_complex_int64
    procedure, private :: axial_real_int32, axial_real_int64, axial_complex_int32, axial_complex_int64
  end type

  ! (2j + 1) / (8 pi^2) times the integral of conj(D^j_mk) K over all rotations, for the spins up to j_max.
  type, extends(handle) :: triaxial_projector
  contains
    procedure :: init => triaxial_init, on_mesh => triaxial_on_mesh, points => triaxial_points
    generic :: project => triaxial_real_int32, triaxial_real_int64, triaxial_complex_int32, &
        triaxial_complex_int64
    procedure, private :: triaxial_real_int32, triaxial_real_int64, triaxial_complex_int32, &
        triaxial_complex_int64
  end type

  interface
    integer(c_int) function wigner_axial_shape(projector, count, side) bind(c)
      import
      type(c_ptr), value :: projector
      integer(c_size_t), intent(out) :: count, side
    end function
    integer(c_int) function wigner_axial_points(projector, points, length) bind(c)
      import
      type(c_ptr), value :: projector
      real(c_double), intent(inout) :: points(*)
      integer(c_size_t), value :: length
    end function
    integer(c_int) function wigner_axial_project_real(projector, values, numbers, kernels, share, &
        share_length, parts, length) bind(c)
      import
      type(c_ptr), value :: projector, values
      integer(c_size_t), value :: numbers, kernels
      integer(c_size_t), intent(in), optional :: share(*)
      integer(c_size_t), value :: share_length
      type(c_ptr), value :: parts
      integer(c_size_t), value :: length
    end function
    integer(c_int) function wigner_axial_project(projector, values, numbers, kernels, share, share_length, &
        parts, length) bind(c)
      import
      type(c_ptr), value :: projector, values
      integer(c_size_t), value :: numbers, kernels
      integer(c_size_t), intent(in), optional :: share(*)
      integer(c_size_t), value :: share_length
      type(c_ptr), value :: parts
      integer(c_size_t), value :: length
    end function
    integer(c_int) function wigner_triaxial_shape(projector, count, side) bind(c)
      import
      type(c_ptr), value :: projector
      integer(c_size_t), intent(out) :: count, side
    end function
    integer(c_int) function wigner_triaxial_points(projector, points, length) bind(c)
      import
      type(c_ptr), value :: projector
      real(c_double), intent(inout) :: points(*)
      integer(c_size_t), value :: length
    end function
    integer(c_int) function wigner_triaxial_project_real(projector, values, numbers, kernels, share, &
        share_length, parts, length) bind(c)
      import
      type(c_ptr), value :: projector, values
      integer(c_size_t), value :: numbers, kernels
      integer(c_size_t), intent(in), optional :: share(*)
      integer(c_size_t), value :: share_length
      type(c_ptr), value :: parts
      integer(c_size_t), value :: length
    end function
    integer(c_int) function wigner_triaxial_project(projector, values, numbers, kernels, share, &
        share_length, parts, length) bind(c)
      import
      type(c_ptr), value :: projector, values
      integer(c_size_t), value :: numbers, kernels
      integer(c_size_t), intent(in), optional :: share(*)
      integer(c_size_t), value :: share_length
      type(c_ptr), value :: parts
      integer(c_size_t), value :: length
    end function
  end interface

contains

  ! The arguments that all projectors have. The symmetry is "d2" or "none".
  subroutine read_request(it, j_max, highest_spin, symmetry, threads, twice, code)
    type(outcome), intent(inout) :: it
    class(*), intent(in) :: j_max
    class(*), intent(in), optional :: highest_spin
    character(*), intent(in), optional :: symmetry
    class(*), intent(in), optional :: threads
    integer(c_int32_t), intent(out) :: twice(2), code

    call it%choose(threads=threads)
    call it%double("j_max", j_max, twice(1))
    twice(2) = -1
    if (present(highest_spin)) then
      call it%double("highest_spin", highest_spin, twice(2))
      if (twice(2) < 0) call it%refuse(wigner_error_value, &
          "highest_spin is negative: a spin must be 0 or more")
    end if
    code = 0
    if (.not. present(symmetry)) return
    if (symmetry == "d2") then
      code = 1
    else if (symmetry /= "none") then
      call it%refuse(wigner_error_value, "symmetry = " // trim(symmetry) &
          // " is unknown: it must be d2 or none")
    end if
  end subroutine

  subroutine read_orders(it, m, k, twice)
    type(outcome), intent(inout) :: it
    class(*), intent(in), optional :: m, k
    integer(c_int32_t), intent(out) :: twice(2)
    twice = 0
    if (present(m)) call it%double("m", m, twice(1))
    if (present(k)) call it%double("k", k, twice(2))
  end subroutine

  subroutine store_axis(it, name, angles, weights, lists)
    type(outcome), intent(inout) :: it
    character(*), intent(in) :: name
    real(c_double), intent(in) :: angles(:)
    real(c_double), intent(in), optional :: weights(:)
    integer(c_int32_t), intent(out) :: lists(2)

    if (present(weights)) call it%require_shape(name // "_weights", shape(weights, c_size_t), shape(angles, &
        c_size_t))
    call store(it, angles, lists(1))
    call store(it, weights, lists(2))
  end subroutine

  ! Counts a share of these points from 0. An extra element keeps an empty share from looking like none.
  subroutine read_share(it, points, share, numbers)
    type(outcome), intent(inout) :: it
    integer(c_size_t), intent(in) :: points, share(:)
    integer(c_size_t), allocatable, intent(out) :: numbers(:)
    integer(c_size_t) :: outside

    numbers = [share - 1, 0_c_size_t]
    if (all(share >= 1 .and. share <= points)) return
    outside = merge(minval(share), maxval(share), minval(share) < 1)
    call it%refuse(wigner_error_value, "the share names the point " // shown([outside]) // &
        ", but they are 1 to " // shown([points]))
  end subroutine

  ! Checks values(point[, kernel ...]) against parts(`each`[, kernel ...]).
  subroutine count_kernels(it, points, each, of_values, of_parts, kernels)
    type(outcome), intent(inout) :: it
    integer(c_size_t), intent(in) :: points, each(:), of_values(:), of_parts(:)
    integer(c_size_t), intent(out) :: kernels

    call it%require_shape("values", of_values, [points, of_values(2:)])
    call it%require_shape("parts", of_parts, [each, of_values(2:)])
    kernels = product(of_values(2:))
  end subroutine

  ! The mesh is exact for states with no spin above highest_spin. m and k are 0 by default.
  subroutine axial_init(self, j_max, highest_spin, m, k, symmetry, threads, stat, errmsg)
    class(axial_projector), intent(inout) :: self
    class(*), intent(in) :: j_max, highest_spin
    class(*), intent(in), optional :: m, k
    integer(c_int32_t) :: orders(2)
    character(*), intent(in), optional :: symmetry
    class(*), intent(in), optional :: threads
    integer(c_int32_t) :: twice(2), code
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call read_request(it, j_max, highest_spin, symmetry, threads, twice, code)
    call read_orders(it, m, k, orders)
    call set_up(self, it, "axial", [twice, orders, code])
    call it%finish(stat, errmsg)
  end subroutine

  ! On your own mesh. Weights are for sin(theta) d theta, and by default the most exact for the angles.
  subroutine axial_on_mesh(self, j_max, theta, theta_weights, m, k, highest_spin, symmetry, threads, stat, &
      errmsg)
    class(axial_projector), intent(inout) :: self
    class(*), intent(in) :: j_max
    real(c_double), intent(in) :: theta(:)
    real(c_double), intent(in), optional :: theta_weights(:)
    class(*), intent(in), optional :: m, k, highest_spin
    integer(c_int32_t) :: orders(2), lists(2)
    character(*), intent(in), optional :: symmetry
    class(*), intent(in), optional :: threads
    integer(c_int32_t) :: twice(2), code
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call read_request(it, j_max, highest_spin, symmetry, threads, twice, code)
    call read_orders(it, m, k, orders)
    call store_axis(it, "theta", theta, theta_weights, lists)
    call set_up(self, it, "axial_on_mesh", [twice, orders, code], lists)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine triaxial_init(self, j_max, highest_spin, symmetry, threads, stat, errmsg)
    class(triaxial_projector), intent(inout) :: self
    class(*), intent(in) :: j_max, highest_spin
    character(*), intent(in), optional :: symmetry
    class(*), intent(in), optional :: threads
    integer(c_int32_t) :: twice(2), code
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call read_request(it, j_max, highest_spin, symmetry, threads, twice, code)
    call set_up(self, it, "triaxial", [twice, code])
    call it%finish(stat, errmsg)
  end subroutine

  ! On your own product mesh. phi and psi need weights unless they are equal steps.
  subroutine triaxial_on_mesh(self, j_max, phi, theta, psi, phi_weights, theta_weights, psi_weights, &
      highest_spin, symmetry, threads, stat, errmsg)
    class(triaxial_projector), intent(inout) :: self
    class(*), intent(in) :: j_max
    real(c_double), intent(in) :: phi(:), theta(:), psi(:)
    real(c_double), intent(in), optional :: phi_weights(:), theta_weights(:), psi_weights(:)
    class(*), intent(in), optional :: highest_spin
    integer(c_int32_t) :: lists(6)
    character(*), intent(in), optional :: symmetry
    class(*), intent(in), optional :: threads
    integer(c_int32_t) :: twice(2), code
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call read_request(it, j_max, highest_spin, symmetry, threads, twice, code)
    call store_axis(it, "phi", phi, phi_weights, lists(1:2))
    call store_axis(it, "theta", theta, theta_weights, lists(3:4))
    call store_axis(it, "psi", psi, psi_weights, lists(5:6))
    call set_up(self, it, "triaxial_on_mesh", [twice, code], lists)
    call it%finish(stat, errmsg)
  end subroutine

  ! The angles theta at which the kernel is needed.
  subroutine axial_points(self, points, stat, errmsg)
    class(axial_projector), intent(in) :: self
    real(c_double), allocatable, intent(out) :: points(:)
    integer(c_size_t) :: count, side
    type(c_ptr) :: plan
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call open_plan(self, it, plan)
    if (it%ok()) call it%take(wigner_axial_shape(plan, count, side))
    if (it%ok()) allocate (points(count))
    if (it%ok()) call it%take(wigner_axial_points(plan, points, size(points, kind=c_size_t)))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! The columns (phi, theta, psi) at which the kernel is needed.
  subroutine triaxial_points(self, points, stat, errmsg)
    class(triaxial_projector), intent(in) :: self
    real(c_double), allocatable, intent(out) :: points(:, :)
    integer(c_size_t) :: count, side
    type(c_ptr) :: plan
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call open_plan(self, it, plan)
    if (it%ok()) call it%take(wigner_triaxial_shape(plan, count, side))
    if (it%ok()) allocate (points(3, count))
    if (it%ok()) call it%take(wigner_triaxial_points(plan, points, size(points, kind=c_size_t)))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! From values(point) to parts(j). Further dimensions are a stack of kernels.
  ! With a share, the values are those of the points with these numbers alone. Shares add up to the whole.
  subroutine axial_real_int32(self, values, parts, share, stat, errmsg)
    class(axial_projector), intent(in) :: self
    real(c_double), intent(in), contiguous, target :: values(..)
    real(c_double), intent(inout), contiguous, target :: parts(..)
    integer(c_int32_t), intent(in), optional :: share(:)
    integer(c_size_t) :: count, side, kernels
    integer(c_size_t), allocatable :: numbers(:)
    type(c_ptr) :: plan
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call open_plan(self, it, plan)
    if (it%ok()) call it%take(wigner_axial_shape(plan, count, side))
    if (it%ok() .and. present(share)) then
      call read_share(it, count, int(share, c_size_t), numbers)
      count = size(share, kind=c_size_t)
    end if
    if (it%ok()) call count_kernels(it, count, [side], shape(values, c_size_t), shape(parts, c_size_t), &
        kernels)
    if (it%ok()) call it%take(wigner_axial_project_real(plan, c_loc(values), size(values, kind=c_size_t), &
        kernels, numbers, merge(count, 0_c_size_t, allocated(numbers)), c_loc(parts), size(parts, &
        kind=c_size_t)))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! From values(point) to parts(j). Further dimensions are a stack of kernels.
  ! With a share, the values are those of the points with these numbers alone. Shares add up to the whole.
  subroutine axial_real_int64(self, values, parts, share, stat, errmsg)
    class(axial_projector), intent(in) :: self
    real(c_double), intent(in), contiguous, target :: values(..)
    real(c_double), intent(inout), contiguous, target :: parts(..)
    integer(c_int64_t), intent(in) :: share(:)
    integer(c_size_t) :: count, side, kernels
    integer(c_size_t), allocatable :: numbers(:)
    type(c_ptr) :: plan
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call open_plan(self, it, plan)
    if (it%ok()) call it%take(wigner_axial_shape(plan, count, side))
    if (it%ok()) then
      call read_share(it, count, int(share, c_size_t), numbers)
      count = size(share, kind=c_size_t)
    end if
    if (it%ok()) call count_kernels(it, count, [side], shape(values, c_size_t), shape(parts, c_size_t), &
        kernels)
    if (it%ok()) call it%take(wigner_axial_project_real(plan, c_loc(values), size(values, kind=c_size_t), &
        kernels, numbers, merge(count, 0_c_size_t, allocated(numbers)), c_loc(parts), size(parts, &
        kind=c_size_t)))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! From values(point) to parts(j). Further dimensions are a stack of kernels.
  ! With a share, the values are those of the points with these numbers alone. Shares add up to the whole.
  subroutine axial_complex_int32(self, values, parts, share, stat, errmsg)
    class(axial_projector), intent(in) :: self
    complex(c_double_complex), intent(in), contiguous, target :: values(..)
    complex(c_double_complex), intent(inout), contiguous, target :: parts(..)
    integer(c_int32_t), intent(in), optional :: share(:)
    integer(c_size_t) :: count, side, kernels
    integer(c_size_t), allocatable :: numbers(:)
    type(c_ptr) :: plan
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call open_plan(self, it, plan)
    if (it%ok()) call it%take(wigner_axial_shape(plan, count, side))
    if (it%ok() .and. present(share)) then
      call read_share(it, count, int(share, c_size_t), numbers)
      count = size(share, kind=c_size_t)
    end if
    if (it%ok()) call count_kernels(it, count, [side], shape(values, c_size_t), shape(parts, c_size_t), &
        kernels)
    if (it%ok()) call it%take(wigner_axial_project(plan, c_loc(values), size(values, kind=c_size_t), &
        kernels, numbers, merge(count, 0_c_size_t, allocated(numbers)), c_loc(parts), size(parts, &
        kind=c_size_t)))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! From values(point) to parts(j). Further dimensions are a stack of kernels.
  ! With a share, the values are those of the points with these numbers alone. Shares add up to the whole.
  subroutine axial_complex_int64(self, values, parts, share, stat, errmsg)
    class(axial_projector), intent(in) :: self
    complex(c_double_complex), intent(in), contiguous, target :: values(..)
    complex(c_double_complex), intent(inout), contiguous, target :: parts(..)
    integer(c_int64_t), intent(in) :: share(:)
    integer(c_size_t) :: count, side, kernels
    integer(c_size_t), allocatable :: numbers(:)
    type(c_ptr) :: plan
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call open_plan(self, it, plan)
    if (it%ok()) call it%take(wigner_axial_shape(plan, count, side))
    if (it%ok()) then
      call read_share(it, count, int(share, c_size_t), numbers)
      count = size(share, kind=c_size_t)
    end if
    if (it%ok()) call count_kernels(it, count, [side], shape(values, c_size_t), shape(parts, c_size_t), &
        kernels)
    if (it%ok()) call it%take(wigner_axial_project(plan, c_loc(values), size(values, kind=c_size_t), &
        kernels, numbers, merge(count, 0_c_size_t, allocated(numbers)), c_loc(parts), size(parts, &
        kind=c_size_t)))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! From values(point) to parts(m, k, i), as in small_d_matrices. Further dimensions are a stack of kernels.
  ! With a share, the values are those of the points with these numbers alone. Shares add up to the whole.
  subroutine triaxial_real_int32(self, values, parts, share, stat, errmsg)
    class(triaxial_projector), intent(in) :: self
    real(c_double), intent(in), contiguous, target :: values(..)
    complex(c_double_complex), intent(inout), contiguous, target :: parts(..)
    integer(c_int32_t), intent(in), optional :: share(:)
    integer(c_size_t) :: count, side, kernels
    integer(c_size_t), allocatable :: numbers(:)
    type(c_ptr) :: plan
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call open_plan(self, it, plan)
    if (it%ok()) call it%take(wigner_triaxial_shape(plan, count, side))
    if (it%ok() .and. present(share)) then
      call read_share(it, count, int(share, c_size_t), numbers)
      count = size(share, kind=c_size_t)
    end if
    if (it%ok()) call count_kernels(it, count, [side, side, (side + 1)/2], shape(values, c_size_t), &
        shape(parts, c_size_t), kernels)
    if (it%ok()) call it%take(wigner_triaxial_project_real(plan, c_loc(values), size(values, kind=c_size_t), &
        kernels, numbers, merge(count, 0_c_size_t, allocated(numbers)), c_loc(parts), size(parts, &
        kind=c_size_t)))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! From values(point) to parts(m, k, i), as in small_d_matrices. Further dimensions are a stack of kernels.
  ! With a share, the values are those of the points with these numbers alone. Shares add up to the whole.
  subroutine triaxial_real_int64(self, values, parts, share, stat, errmsg)
    class(triaxial_projector), intent(in) :: self
    real(c_double), intent(in), contiguous, target :: values(..)
    complex(c_double_complex), intent(inout), contiguous, target :: parts(..)
    integer(c_int64_t), intent(in) :: share(:)
    integer(c_size_t) :: count, side, kernels
    integer(c_size_t), allocatable :: numbers(:)
    type(c_ptr) :: plan
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call open_plan(self, it, plan)
    if (it%ok()) call it%take(wigner_triaxial_shape(plan, count, side))
    if (it%ok()) then
      call read_share(it, count, int(share, c_size_t), numbers)
      count = size(share, kind=c_size_t)
    end if
    if (it%ok()) call count_kernels(it, count, [side, side, (side + 1)/2], shape(values, c_size_t), &
        shape(parts, c_size_t), kernels)
    if (it%ok()) call it%take(wigner_triaxial_project_real(plan, c_loc(values), size(values, kind=c_size_t), &
        kernels, numbers, merge(count, 0_c_size_t, allocated(numbers)), c_loc(parts), size(parts, &
        kind=c_size_t)))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! From values(point) to parts(m, k, i), as in small_d_matrices. Further dimensions are a stack of kernels.
  ! With a share, the values are those of the points with these numbers alone. Shares add up to the whole.
  subroutine triaxial_complex_int32(self, values, parts, share, stat, errmsg)
    class(triaxial_projector), intent(in) :: self
    complex(c_double_complex), intent(in), contiguous, target :: values(..)
    complex(c_double_complex), intent(inout), contiguous, target :: parts(..)
    integer(c_int32_t), intent(in), optional :: share(:)
    integer(c_size_t) :: count, side, kernels
    integer(c_size_t), allocatable :: numbers(:)
    type(c_ptr) :: plan
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call open_plan(self, it, plan)
    if (it%ok()) call it%take(wigner_triaxial_shape(plan, count, side))
    if (it%ok() .and. present(share)) then
      call read_share(it, count, int(share, c_size_t), numbers)
      count = size(share, kind=c_size_t)
    end if
    if (it%ok()) call count_kernels(it, count, [side, side, (side + 1)/2], shape(values, c_size_t), &
        shape(parts, c_size_t), kernels)
    if (it%ok()) call it%take(wigner_triaxial_project(plan, c_loc(values), size(values, kind=c_size_t), &
        kernels, numbers, merge(count, 0_c_size_t, allocated(numbers)), c_loc(parts), size(parts, &
        kind=c_size_t)))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  ! From values(point) to parts(m, k, i), as in small_d_matrices. Further dimensions are a stack of kernels.
  ! With a share, the values are those of the points with these numbers alone. Shares add up to the whole.
  subroutine triaxial_complex_int64(self, values, parts, share, stat, errmsg)
    class(triaxial_projector), intent(in) :: self
    complex(c_double_complex), intent(in), contiguous, target :: values(..)
    complex(c_double_complex), intent(inout), contiguous, target :: parts(..)
    integer(c_int64_t), intent(in) :: share(:)
    integer(c_size_t) :: count, side, kernels
    integer(c_size_t), allocatable :: numbers(:)
    type(c_ptr) :: plan
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call open_plan(self, it, plan)
    if (it%ok()) call it%take(wigner_triaxial_shape(plan, count, side))
    if (it%ok()) then
      call read_share(it, count, int(share, c_size_t), numbers)
      count = size(share, kind=c_size_t)
    end if
    if (it%ok()) call count_kernels(it, count, [side, side, (side + 1)/2], shape(values, c_size_t), &
        shape(parts, c_size_t), kernels)
    if (it%ok()) call it%take(wigner_triaxial_project(plan, c_loc(values), size(values, kind=c_size_t), &
        kernels, numbers, merge(count, 0_c_size_t, allocated(numbers)), c_loc(parts), size(parts, &
        kind=c_size_t)))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

end module
