! Generated from templates/transform.fypp: change that, and run generate.
! The Fourier transform on SO(3).
module wigner_transform
  use, intrinsic :: iso_c_binding
  use wigner_base
  use wigner_plans
  implicit none
  private
  public :: so3_transform

  ! Between f = sum of c^j_mk D^j_mk, as values(phi, theta, psi), and its matrices c(m, k, i) for the
  ! spins up to j_max, as in small_d_matrices. Threads may share it. Real values cost half as much.
  type, extends(handle) :: so3_transform
  contains
    procedure :: init, mesh
    generic :: synthesis => synthesis_real, synthesis_complex
    generic :: analysis => analysis_real, analysis_complex
    procedure, private :: synthesis_real, synthesis_complex, analysis_real, analysis_complex
  end type

  interface
    integer(c_int) function wigner_so3_shape(so3, side, azimuths, rings) bind(c)
      import
      type(c_ptr), value :: so3
      integer(c_size_t), intent(out) :: side, azimuths, rings
    end function
    integer(c_int) function wigner_so3_mesh(so3, azimuths, azimuths_length, theta, theta_length, weights, &
        weights_length) bind(c)
      import
      type(c_ptr), value :: so3
      real(c_double), intent(inout) :: azimuths(*)
      integer(c_size_t), value :: azimuths_length
      real(c_double), intent(inout) :: theta(*)
      integer(c_size_t), value :: theta_length
      real(c_double), intent(inout) :: weights(*)
      integer(c_size_t), value :: weights_length
    end function
    integer(c_int) function wigner_so3_synthesis_real(so3, c, numbers, values, length) bind(c)
      import
      type(c_ptr), value :: so3
      complex(c_double_complex), intent(in) :: c(*)
      integer(c_size_t), value :: numbers
      real(c_double), intent(inout) :: values(*)
      integer(c_size_t), value :: length
    end function
    integer(c_int) function wigner_so3_analysis_real(so3, values, numbers, c, length) bind(c)
      import
      type(c_ptr), value :: so3
      real(c_double), intent(in) :: values(*)
      integer(c_size_t), value :: numbers
      complex(c_double_complex), intent(inout) :: c(*)
      integer(c_size_t), value :: length
    end function
    integer(c_int) function wigner_so3_synthesis(so3, c, numbers, values, length) bind(c)
      import
      type(c_ptr), value :: so3
      complex(c_double_complex), intent(in) :: c(*)
      integer(c_size_t), value :: numbers
      complex(c_double_complex), intent(inout) :: values(*)
      integer(c_size_t), value :: length
    end function
    integer(c_int) function wigner_so3_analysis(so3, values, numbers, c, length) bind(c)
      import
      type(c_ptr), value :: so3
      complex(c_double_complex), intent(in) :: values(*)
      integer(c_size_t), value :: numbers
      complex(c_double_complex), intent(inout) :: c(*)
      integer(c_size_t), value :: length
    end function
  end interface

contains

  subroutine init(self, j_max, threads, stat, errmsg)
    class(so3_transform), intent(inout) :: self
    class(*), intent(in) :: j_max
    integer(c_int32_t) :: twice_j_max
    class(*), intent(in), optional :: threads
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(threads=threads)
    call it%double("j_max", j_max, twice_j_max)
    call set_up(self, it, "so3", [twice_j_max])
    call it%finish(stat, errmsg)
  end subroutine

  ! The azimuths of phi and psi, the angles theta, and for each theta the weight of each of its points.
  subroutine mesh(self, azimuths, theta, weights, stat, errmsg)
    class(so3_transform), intent(in) :: self
    real(c_double), allocatable, intent(out) :: azimuths(:), theta(:), weights(:)
    integer(c_size_t) :: side, around, along
    type(c_ptr) :: plan
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call open_plan(self, it, plan)
    if (it%ok()) call it%take(wigner_so3_shape(plan, side, around, along))
    if (it%ok()) allocate (azimuths(around), theta(along), weights(along))
    if (it%ok()) call it%take(wigner_so3_mesh(plan, azimuths, around, theta, along, weights, along))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine synthesis_real(self, c, values, stat, errmsg)
    class(so3_transform), intent(in) :: self
    complex(c_double_complex), intent(in) :: c(:, :, :)
    real(c_double), intent(inout) :: values(:, :, :)
    integer(c_size_t) :: side, around, along
    type(c_ptr) :: plan
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call open_plan(self, it, plan)
    if (it%ok()) call it%take(wigner_so3_shape(plan, side, around, along))
    if (it%ok()) call it%require_shape("c", shape(c, c_size_t), [side, side, (side + 1)/2])
    if (it%ok()) call it%require_shape("values", shape(values, c_size_t), [around, along, around])
    if (it%ok()) call it%take(wigner_so3_synthesis_real(plan, c, size(c, kind=c_size_t), values, &
        size(values, kind=c_size_t)))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine analysis_real(self, values, c, stat, errmsg)
    class(so3_transform), intent(in) :: self
    real(c_double), intent(in) :: values(:, :, :)
    complex(c_double_complex), intent(inout) :: c(:, :, :)
    integer(c_size_t) :: side, around, along
    type(c_ptr) :: plan
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call open_plan(self, it, plan)
    if (it%ok()) call it%take(wigner_so3_shape(plan, side, around, along))
    if (it%ok()) call it%require_shape("c", shape(c, c_size_t), [side, side, (side + 1)/2])
    if (it%ok()) call it%require_shape("values", shape(values, c_size_t), [around, along, around])
    if (it%ok()) call it%take(wigner_so3_analysis_real(plan, values, size(values, kind=c_size_t), c, size(c, &
        kind=c_size_t)))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine synthesis_complex(self, c, values, stat, errmsg)
    class(so3_transform), intent(in) :: self
    complex(c_double_complex), intent(in) :: c(:, :, :)
    complex(c_double_complex), intent(inout) :: values(:, :, :)
    integer(c_size_t) :: side, around, along
    type(c_ptr) :: plan
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call open_plan(self, it, plan)
    if (it%ok()) call it%take(wigner_so3_shape(plan, side, around, along))
    if (it%ok()) call it%require_shape("c", shape(c, c_size_t), [side, side, (side + 1)/2])
    if (it%ok()) call it%require_shape("values", shape(values, c_size_t), [around, along, around])
    if (it%ok()) call it%take(wigner_so3_synthesis(plan, c, size(c, kind=c_size_t), values, size(values, &
        kind=c_size_t)))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine analysis_complex(self, values, c, stat, errmsg)
    class(so3_transform), intent(in) :: self
    complex(c_double_complex), intent(in) :: values(:, :, :)
    complex(c_double_complex), intent(inout) :: c(:, :, :)
    integer(c_size_t) :: side, around, along
    type(c_ptr) :: plan
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call open_plan(self, it, plan)
    if (it%ok()) call it%take(wigner_so3_shape(plan, side, around, along))
    if (it%ok()) call it%require_shape("c", shape(c, c_size_t), [side, side, (side + 1)/2])
    if (it%ok()) call it%require_shape("values", shape(values, c_size_t), [around, along, around])
    if (it%ok()) call it%take(wigner_so3_analysis(plan, values, size(values, kind=c_size_t), c, size(c, &
        kind=c_size_t)))
    call close_plan(plan)
    call it%finish(stat, errmsg)
  end subroutine

end module
