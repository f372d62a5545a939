! Projection onto good angular momentum. Threads may share a projector.
module wigner_projection
  use, intrinsic :: iso_c_binding
  use wigner_base
  implicit none
  private
  public :: axial_projector, triaxial_projector

  ! (j + 1/2) times the integral of d^j_mk K sin(theta), for j = max(|m|, |k|) ... j_max.
  type, extends(handle) :: axial_projector
  contains
    procedure :: init => axial_init, on_mesh => axial_on_mesh, points => axial_points
    generic :: project => axial_real, axial_complex
    procedure, private :: axial_real, axial_complex
  end type

  ! (2j + 1) / (8 pi^2) times the integral of conj(D^j_mk) K over all rotations, for the spins up to j_max.
  type, extends(handle) :: triaxial_projector
  contains
    procedure :: init => triaxial_init, on_mesh => triaxial_on_mesh, points => triaxial_points
    generic :: project => triaxial_real, triaxial_complex
    procedure, private :: triaxial_real, triaxial_complex
  end type

  type, bind(c) :: nodes
    type(c_ptr) :: angles = c_null_ptr, weights = c_null_ptr
    integer(c_size_t) :: length = 0
  end type

  interface
    integer(c_int) function wigner_axial_new(j, highest, m, k, symmetry, chosen, projector) bind(c)
      import
      integer(c_int32_t), value :: j, highest, m, k, symmetry
      type(options), intent(in) :: chosen
      type(c_ptr), intent(inout) :: projector
    end function

    integer(c_int) function wigner_axial_on_mesh(j, highest, m, k, theta, symmetry, chosen, projector) bind(c)
      import
      integer(c_int32_t), value :: j, highest, m, k, symmetry
      type(nodes), intent(in) :: theta
      type(options), intent(in) :: chosen
      type(c_ptr), intent(inout) :: projector
    end function

    integer(c_int) function wigner_triaxial_new(j, highest, symmetry, chosen, projector) bind(c)
      import
      integer(c_int32_t), value :: j, highest, symmetry
      type(options), intent(in) :: chosen
      type(c_ptr), intent(inout) :: projector
    end function

    integer(c_int) function wigner_triaxial_on_mesh(j, highest, phi, theta, psi, symmetry, chosen, &
        projector) bind(c)
      import
      integer(c_int32_t), value :: j, highest, symmetry
      type(nodes), intent(in) :: phi, theta, psi
      type(options), intent(in) :: chosen
      type(c_ptr), intent(inout) :: projector
    end function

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

    integer(c_int) function wigner_axial_project(projector, values, numbers, kernels, share, share_length, &
        parts, length) bind(c)
      import
      type(c_ptr), value :: projector, values, parts
      integer(c_size_t), value :: numbers, kernels, share_length, length
      integer(c_size_t), intent(in), optional :: share(*)
    end function

    integer(c_int) function wigner_axial_project_real(projector, values, numbers, kernels, share, &
        share_length, parts, length) bind(c)
      import
      type(c_ptr), value :: projector, values, parts
      integer(c_size_t), value :: numbers, kernels, share_length, length
      integer(c_size_t), intent(in), optional :: share(*)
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

    integer(c_int) function wigner_triaxial_project(projector, values, numbers, kernels, share, &
        share_length, parts, length) bind(c)
      import
      type(c_ptr), value :: projector, values, parts
      integer(c_size_t), value :: numbers, kernels, share_length, length
      integer(c_size_t), intent(in), optional :: share(*)
    end function

    integer(c_int) function wigner_triaxial_project_real(projector, values, numbers, kernels, share, &
        share_length, parts, length) bind(c)
      import
      type(c_ptr), value :: projector, values, parts
      integer(c_size_t), value :: numbers, kernels, share_length, length
      integer(c_size_t), intent(in), optional :: share(*)
    end function
  end interface

contains

  ! The arguments that all projectors have. The symmetry is "d2" or "none".
  subroutine read_request(it, j_max, highest_spin, symmetry, threads, twice, code)
    type(outcome), intent(inout) :: it
    class(*), intent(in) :: j_max
    class(*), intent(in), optional :: highest_spin
    character(*), intent(in), optional :: symmetry
    integer, intent(in), optional :: threads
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

  ! The axis points into `copy`, which must outlive it.
  subroutine read_axis(it, name, angles, weights, copy, axis)
    type(outcome), intent(inout) :: it
    character(*), intent(in) :: name
    real(c_double), intent(in) :: angles(:)
    real(c_double), intent(in), optional :: weights(:)
    real(c_double), allocatable, target, intent(out) :: copy(:)
    type(nodes), intent(out) :: axis

    if (present(weights)) then
      call it%require_shape(name // "_weights", shape(weights), shape(angles))
      copy = [angles, weights]
    else
      copy = angles
    end if
    if (size(angles) == 0 .or. .not. it%ok()) return
    axis = nodes(c_loc(copy), c_null_ptr, size(angles, kind=c_size_t))
    if (present(weights)) axis%weights = c_loc(copy(size(angles) + 1))
  end subroutine

  ! Checks values(point[, kernel ...]) against parts(`each`[, kernel ...]), and counts the share from 0.
  subroutine read_kernels(it, points, each, of_values, of_parts, share, numbers, kernels)
    type(outcome), intent(inout) :: it
    integer(c_size_t), intent(in) :: points
    integer, intent(in) :: each(:), of_values(:), of_parts(:)
    integer, intent(in), optional :: share(:)
    integer(c_size_t), allocatable, intent(out) :: numbers(:)
    integer(c_size_t), intent(out) :: kernels
    integer :: length
    character(100) :: text

    length = int(points)
    if (present(share)) then
      length = size(share)
      ! The extra element keeps an empty share from looking like none.
      numbers = [share - 1_c_size_t, 0_c_size_t]
      if (any(share < 1 .or. share > points)) then
        write (text, '("the share names the point ", i0, ", but they are 1 to ", i0)') merge(minval(share), &
            maxval(share), minval(share) < 1), points
        call it%refuse(wigner_error_value, trim(text))
      end if
    end if
    call it%require_shape("values", of_values, [length, of_values(2:)])
    call it%require_shape("parts", of_parts, [each, of_values(2:)])
    kernels = product(int(of_values(2:), c_size_t))
  end subroutine

  ! The mesh is exact for states with no spin above highest_spin. m and k are 0 by default.
  subroutine axial_init(self, j_max, highest_spin, m, k, symmetry, threads, stat, errmsg)
    class(axial_projector), intent(inout) :: self
    class(*), intent(in) :: j_max, highest_spin
    class(*), intent(in), optional :: m, k
    character(*), intent(in), optional :: symmetry
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice(2), orders(2), code
    type(c_ptr) :: made
    type(outcome) :: it

    call read_request(it, j_max, highest_spin, symmetry, threads, twice, code)
    call read_orders(it, m, k, orders)
    made = c_null_ptr
    if (it%ok()) call it%take(wigner_axial_new(twice(1), twice(2), orders(1), orders(2), code, it%chosen, &
        made))
    if (it%ok()) call self%free(made)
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
    character(*), intent(in), optional :: symmetry
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice(2), orders(2), code
    type(c_ptr) :: made
    real(c_double), allocatable, target :: copy(:)
    type(nodes) :: axis
    type(outcome) :: it

    call read_request(it, j_max, highest_spin, symmetry, threads, twice, code)
    call read_orders(it, m, k, orders)
    call read_axis(it, "theta", theta, theta_weights, copy, axis)
    made = c_null_ptr
    if (it%ok()) call it%take(wigner_axial_on_mesh(twice(1), twice(2), orders(1), orders(2), axis, code, &
        it%chosen, made))
    if (it%ok()) call self%free(made)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine triaxial_init(self, j_max, highest_spin, symmetry, threads, stat, errmsg)
    class(triaxial_projector), intent(inout) :: self
    class(*), intent(in) :: j_max, highest_spin
    character(*), intent(in), optional :: symmetry
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice(2), code
    type(c_ptr) :: made
    type(outcome) :: it

    call read_request(it, j_max, highest_spin, symmetry, threads, twice, code)
    made = c_null_ptr
    if (it%ok()) call it%take(wigner_triaxial_new(twice(1), twice(2), code, it%chosen, made))
    if (it%ok()) call self%free(made)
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
    character(*), intent(in), optional :: symmetry
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice(2), code
    type(c_ptr) :: made
    real(c_double), allocatable, target :: of_phi(:), of_theta(:), of_psi(:)
    type(nodes) :: axes(3)
    type(outcome) :: it

    call read_request(it, j_max, highest_spin, symmetry, threads, twice, code)
    call read_axis(it, "phi", phi, phi_weights, of_phi, axes(1))
    call read_axis(it, "theta", theta, theta_weights, of_theta, axes(2))
    call read_axis(it, "psi", psi, psi_weights, of_psi, axes(3))
    made = c_null_ptr
    if (it%ok()) call it%take(wigner_triaxial_on_mesh(twice(1), twice(2), axes(1), axes(2), axes(3), code, &
        it%chosen, made))
    if (it%ok()) call self%free(made)
    call it%finish(stat, errmsg)
  end subroutine

  ! The angles theta at which the kernel is needed.
  subroutine axial_points(self, points, stat, errmsg)
    class(axial_projector), intent(in) :: self
    real(c_double), allocatable, intent(out) :: points(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: count, side
    type(outcome) :: it

    call it%take(wigner_axial_shape(self%pointer, count, side))
    if (it%ok()) allocate (points(count))
    if (it%ok()) call it%take(wigner_axial_points(self%pointer, points, size(points, kind=c_size_t)))
    call it%finish(stat, errmsg)
  end subroutine

  ! From values(point) to parts(j). Further dimensions are a stack of kernels.
  ! With a share, the values are those of the points with these numbers alone. Shares add up to the whole.
  subroutine axial_complex(self, values, parts, share, stat, errmsg)
    class(axial_projector), intent(in) :: self
    complex(c_double_complex), intent(in), contiguous, target :: values(..)
    complex(c_double_complex), intent(inout), contiguous, target :: parts(..)
    integer, intent(in), optional :: share(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: count, side, kernels
    integer(c_size_t), allocatable :: numbers(:)
    type(outcome) :: it

    call it%take(wigner_axial_shape(self%pointer, count, side))
    if (it%ok()) call read_kernels(it, count, [int(side)], shape(values), shape(parts), share, numbers, &
        kernels)
    if (it%ok()) call it%take(wigner_axial_project(self%pointer, c_loc(values), size(values, &
        kind=c_size_t), kernels, numbers, length_of(share), c_loc(parts), size(parts, kind=c_size_t)))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine axial_real(self, values, parts, share, stat, errmsg)
    class(axial_projector), intent(in) :: self
    real(c_double), intent(in), contiguous, target :: values(..)
    real(c_double), intent(inout), contiguous, target :: parts(..)
    integer, intent(in), optional :: share(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: count, side, kernels
    integer(c_size_t), allocatable :: numbers(:)
    type(outcome) :: it

    call it%take(wigner_axial_shape(self%pointer, count, side))
    if (it%ok()) call read_kernels(it, count, [int(side)], shape(values), shape(parts), share, numbers, &
        kernels)
    if (it%ok()) call it%take(wigner_axial_project_real(self%pointer, c_loc(values), size(values, &
        kind=c_size_t), kernels, numbers, length_of(share), c_loc(parts), size(parts, kind=c_size_t)))
    call it%finish(stat, errmsg)
  end subroutine

  ! The (phi, theta, psi) at which the kernel is needed, as columns.
  subroutine triaxial_points(self, points, stat, errmsg)
    class(triaxial_projector), intent(in) :: self
    real(c_double), allocatable, intent(out) :: points(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: count, side
    type(outcome) :: it

    call it%take(wigner_triaxial_shape(self%pointer, count, side))
    if (it%ok()) allocate (points(3, count))
    if (it%ok()) call it%take(wigner_triaxial_points(self%pointer, points, size(points, kind=c_size_t)))
    call it%finish(stat, errmsg)
  end subroutine

  ! From values(point) to parts(m, k, i), as in small_d_matrices. Further dimensions are a stack of kernels.
  ! With a share, the values are those of the points with these numbers alone. Shares add up to the whole.
  subroutine triaxial_complex(self, values, parts, share, stat, errmsg)
    class(triaxial_projector), intent(in) :: self
    complex(c_double_complex), intent(in), contiguous, target :: values(..)
    complex(c_double_complex), intent(inout), contiguous, target :: parts(..)
    integer, intent(in), optional :: share(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: count, side, kernels
    integer(c_size_t), allocatable :: numbers(:)
    type(outcome) :: it

    call it%take(wigner_triaxial_shape(self%pointer, count, side))
    if (it%ok()) call read_kernels(it, count, int([side, side, (side + 1)/2]), shape(values), shape(parts), &
        share, numbers, kernels)
    if (it%ok()) call it%take(wigner_triaxial_project(self%pointer, c_loc(values), size(values, &
        kind=c_size_t), kernels, numbers, length_of(share), c_loc(parts), size(parts, kind=c_size_t)))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine triaxial_real(self, values, parts, share, stat, errmsg)
    class(triaxial_projector), intent(in) :: self
    real(c_double), intent(in), contiguous, target :: values(..)
    complex(c_double_complex), intent(inout), contiguous, target :: parts(..)
    integer, intent(in), optional :: share(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: count, side, kernels
    integer(c_size_t), allocatable :: numbers(:)
    type(outcome) :: it

    call it%take(wigner_triaxial_shape(self%pointer, count, side))
    if (it%ok()) call read_kernels(it, count, int([side, side, (side + 1)/2]), shape(values), shape(parts), &
        share, numbers, kernels)
    if (it%ok()) call it%take(wigner_triaxial_project_real(self%pointer, c_loc(values), size(values, &
        kind=c_size_t), kernels, numbers, length_of(share), c_loc(parts), size(parts, kind=c_size_t)))
    call it%finish(stat, errmsg)
  end subroutine

  integer(c_size_t) function length_of(share)
    integer, intent(in), optional :: share(:)
    length_of = 0
    if (present(share)) length_of = size(share)
  end function

end module
