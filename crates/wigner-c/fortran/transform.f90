! The Fourier transform on SO(3).
module wigner_transform
  use, intrinsic :: iso_c_binding
  use wigner_base
  implicit none
  private
  public :: so3_transform

  ! Between f = sum of c^j_mk D^j_mk, as values(phi, theta, psi), and its matrices c(m, k, i) for the
  ! spins up to j_max, as in small_d_matrices. Threads may share it.
  type, extends(handle) :: so3_transform
  contains
    procedure :: init, mesh
    generic :: synthesis => synthesis_real, synthesis_complex
    generic :: analysis => analysis_real, analysis_complex
    procedure, private :: synthesis_real, synthesis_complex, analysis_real, analysis_complex
  end type

  interface
    integer(c_int) function wigner_so3_new(j, chosen, so3) bind(c)
      import
      integer(c_int32_t), value :: j
      type(options), intent(in) :: chosen
      type(c_ptr), intent(inout) :: so3
    end function

    integer(c_int) function wigner_so3_shape(so3, side, azimuths, rings) bind(c)
      import
      type(c_ptr), value :: so3
      integer(c_size_t), intent(out) :: side, azimuths, rings
    end function

    integer(c_int) function wigner_so3_mesh(so3, azimuths, azimuths_length, theta, theta_length, weights, &
        weights_length) bind(c)
      import
      type(c_ptr), value :: so3
      real(c_double), intent(inout) :: azimuths(*), theta(*), weights(*)
      integer(c_size_t), value :: azimuths_length, theta_length, weights_length
    end function

    integer(c_int) function wigner_so3_synthesis(so3, c, numbers, values, length) bind(c)
      import
      type(c_ptr), value :: so3
      complex(c_double_complex), intent(in) :: c(*)
      integer(c_size_t), value :: numbers, length
      complex(c_double_complex), intent(inout) :: values(*)
    end function

    integer(c_int) function wigner_so3_analysis(so3, values, numbers, c, length) bind(c)
      import
      type(c_ptr), value :: so3
      complex(c_double_complex), intent(in) :: values(*)
      integer(c_size_t), value :: numbers, length
      complex(c_double_complex), intent(inout) :: c(*)
    end function

    integer(c_int) function wigner_so3_synthesis_real(so3, c, numbers, values, length) bind(c)
      import
      type(c_ptr), value :: so3
      complex(c_double_complex), intent(in) :: c(*)
      integer(c_size_t), value :: numbers, length
      real(c_double), intent(inout) :: values(*)
    end function

    integer(c_int) function wigner_so3_analysis_real(so3, values, numbers, c, length) bind(c)
      import
      type(c_ptr), value :: so3
      real(c_double), intent(in) :: values(*)
      integer(c_size_t), value :: numbers, length
      complex(c_double_complex), intent(inout) :: c(*)
    end function
  end interface

contains

  subroutine init(self, j_max, threads, stat, errmsg)
    class(so3_transform), intent(inout) :: self
    class(*), intent(in) :: j_max
    integer, intent(in), optional :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: twice_j_max
    type(c_ptr) :: made
    type(outcome) :: it

    call it%choose(threads=threads)
    call it%double("j_max", j_max, twice_j_max)
    made = c_null_ptr
    if (it%ok()) call it%take(wigner_so3_new(twice_j_max, it%chosen, made))
    if (it%ok()) call self%free(made)
    call it%finish(stat, errmsg)
  end subroutine

  ! The azimuths of phi and psi, the angles theta, and for each theta the weight of each of its points.
  subroutine mesh(self, azimuths, theta, weights, stat, errmsg)
    class(so3_transform), intent(in) :: self
    real(c_double), allocatable, intent(out) :: azimuths(:), theta(:), weights(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: side, around, along
    type(outcome) :: it

    call it%take(wigner_so3_shape(self%pointer, side, around, along))
    if (it%ok()) allocate (azimuths(around), theta(along), weights(along))
    if (it%ok()) call it%take(wigner_so3_mesh(self%pointer, azimuths, around, theta, along, weights, along))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine require_shapes(self, it, of_matrices, of_values)
    class(so3_transform), intent(in) :: self
    type(outcome), intent(inout) :: it
    integer, intent(in) :: of_matrices(:), of_values(:)
    integer(c_size_t) :: side, around, along

    call it%take(wigner_so3_shape(self%pointer, side, around, along))
    if (it%ok()) call it%require_shape("c", of_matrices, int([side, side, (side + 1)/2]))
    if (it%ok()) call it%require_shape("values", of_values, int([around, along, around]))
  end subroutine

  subroutine synthesis_complex(self, c, values, stat, errmsg)
    class(so3_transform), intent(in) :: self
    complex(c_double_complex), intent(in) :: c(:, :, :)
    complex(c_double_complex), intent(inout) :: values(:, :, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call require_shapes(self, it, shape(c), shape(values))
    if (it%ok()) call it%take(wigner_so3_synthesis(self%pointer, c, size(c, kind=c_size_t), values, &
        size(values, kind=c_size_t)))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine analysis_complex(self, values, c, stat, errmsg)
    class(so3_transform), intent(in) :: self
    complex(c_double_complex), intent(in) :: values(:, :, :)
    complex(c_double_complex), intent(inout) :: c(:, :, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call require_shapes(self, it, shape(c), shape(values))
    if (it%ok()) call it%take(wigner_so3_analysis(self%pointer, values, size(values, kind=c_size_t), c, &
        size(c, kind=c_size_t)))
    call it%finish(stat, errmsg)
  end subroutine

  ! The real part, at half the cost.
  subroutine synthesis_real(self, c, values, stat, errmsg)
    class(so3_transform), intent(in) :: self
    complex(c_double_complex), intent(in) :: c(:, :, :)
    real(c_double), intent(inout) :: values(:, :, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call require_shapes(self, it, shape(c), shape(values))
    if (it%ok()) call it%take(wigner_so3_synthesis_real(self%pointer, c, size(c, kind=c_size_t), values, &
        size(values, kind=c_size_t)))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine analysis_real(self, values, c, stat, errmsg)
    class(so3_transform), intent(in) :: self
    real(c_double), intent(in) :: values(:, :, :)
    complex(c_double_complex), intent(inout) :: c(:, :, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call require_shapes(self, it, shape(c), shape(values))
    if (it%ok()) call it%take(wigner_so3_analysis_real(self%pointer, values, size(values, kind=c_size_t), &
        c, size(c, kind=c_size_t)))
    call it%finish(stat, errmsg)
  end subroutine

end module
