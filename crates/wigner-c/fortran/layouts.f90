! Generated from templates/layouts.fypp: change that, and run generate.
! Layouts, and their presets. An argument that a preset has gained stands last, so that older calls still fit.
module wigner_layouts
  use, intrinsic :: iso_c_binding
  use wigner_base
  use wigner_plans
  use wigner_arrays
  implicit none
  private
  public :: wigner_layout, nearest_rotation

  ! What each entry of an array is. Set it up with one of the presets, and then rotate, convert or evaluate.
  ! Threads may share it.
  type, extends(described_array) :: wigner_layout
  contains
    procedure :: spin, complex_harmonics, real_harmonics, healpy, ambix, gaussian_splatting, shtools, dipy, &
        e3nn
    procedure :: fuma
    procedure :: geomagnetic
    procedure :: mrtrix
    procedure :: ecmwf
    generic :: pyscf => pyscf_int32, pyscf_int64
    procedure, private :: pyscf_int32, pyscf_int64
    generic :: molden => molden_int32, molden_int64
    procedure, private :: molden_int32, molden_int64
    generic :: wannier90 => wannier90_int32, wannier90_int64
    procedure, private :: wannier90_int32, wannier90_int64
    generic :: stevens => stevens_int32, stevens_int64
    procedure, private :: stevens_int32, stevens_int64
    generic :: from_entries => from_entries_int32, from_entries_int64
    procedure, private :: from_entries_int32, from_entries_int64
  end type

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

  function word(given, default)
    character(*), intent(in), optional :: given
    character(*), intent(in) :: default
    character(64) :: word
    word = default
    if (present(given)) word = given
  end function

  ! A half-integer spin takes mirrors only with a parity, 1 or -1.
  subroutine spin(self, j, descending, stat, errmsg, parity)
    class(wigner_layout), intent(inout) :: self
    class(*), intent(in) :: j
    class(*), intent(in), optional :: descending
    class(*), intent(in), optional :: parity
    integer(c_int32_t) :: n(4)
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    n = 0
    call it%double("j", j, n(1))
    call it%flag("descending", descending, .false., n(2))
    call it%whole("parity", parity, 0, n(3))
    call set_up(self, it, trim(merge("spin_with_parity", "spin            ", present(parity))), n)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine complex_harmonics(self, l_max, l_min, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    class(*), intent(in) :: l_max
    class(*), intent(in), optional :: l_min
    integer(c_int32_t) :: n(4)
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    n = 0
    call it%double("l_max", l_max, n(1))
    if (present(l_min)) call it%double("l_min", l_min, n(2))
    call set_up(self, it, "complex_harmonics", n)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine real_harmonics(self, l_max, l_min, basis, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    class(*), intent(in) :: l_max
    class(*), intent(in), optional :: l_min
    character(*), intent(in), optional :: basis
    integer(c_int32_t) :: n(4)
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    n = 0
    call it%whole("l_max", l_max, 0, n(1))
    call it%whole("l_min", l_min, 0, n(2))
    call read_basis(it, word(basis, "no-condon-shortley"), n(3))
    call set_up(self, it, "real_harmonics", n)
    call it%finish(stat, errmsg)
  end subroutine

  ! healpy's one-dimensional a_lm. A rotated field has every m up to l_max.
  subroutine healpy(self, l_max, m_max, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    class(*), intent(in) :: l_max
    class(*), intent(in), optional :: m_max
    integer(c_int32_t) :: n(4)
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    n = 0
    call it%whole("l_max", l_max, 0, n(1))
    call it%whole("m_max", m_max, int(n(1)), n(2))
    call set_up(self, it, "healpy", n)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine ambix(self, order, stat, errmsg, normalization)
    class(wigner_layout), intent(inout) :: self
    class(*), intent(in) :: order
    character(*), intent(in), optional :: normalization
    integer(c_int32_t) :: n(4)
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    n = 0
    call it%whole("order", order, 0, n(1))
    call store_text(it, word(normalization, "sn3d"), n(2))
    call set_up(self, it, "ambix", n(:1), lists=n(2:2))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine fuma(self, order, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    class(*), intent(in) :: order
    integer(c_int32_t) :: n(4)
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    n = 0
    call it%whole("order", order, 0, n(1))
    call set_up(self, it, "fuma", n)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine geomagnetic(self, l_max, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    class(*), intent(in) :: l_max
    integer(c_int32_t) :: n(4)
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    n = 0
    call it%whole("l_max", l_max, 0, n(1))
    call set_up(self, it, "geomagnetic", n)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine mrtrix(self, l_max, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    class(*), intent(in) :: l_max
    integer(c_int32_t) :: n(4)
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    n = 0
    call it%whole("l_max", l_max, 0, n(1))
    call set_up(self, it, "mrtrix", n)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine ecmwf(self, truncation, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    class(*), intent(in) :: truncation
    integer(c_int32_t) :: n(4)
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    n = 0
    call it%whole("truncation", truncation, 0, n(1))
    call set_up(self, it, "ecmwf", n)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine gaussian_splatting(self, degree, dc, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    class(*), intent(in) :: degree
    class(*), intent(in), optional :: dc
    integer(c_int32_t) :: n(4)
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    n = 0
    call it%whole("degree", degree, 0, n(1))
    call it%flag("dc", dc, .false., n(2))
    call set_up(self, it, "gaussian_splatting", n)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine dipy(self, l_max, basis, legacy, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    class(*), intent(in) :: l_max
    character(*), intent(in), optional :: basis
    class(*), intent(in), optional :: legacy
    integer(c_int32_t) :: n(4)
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    n = 0
    call it%whole("l_max", l_max, 0, n(1))
    call it%flag("legacy", legacy, .true., n(2))
    call store_text(it, word(basis, "descoteaux07"), n(3))
    call set_up(self, it, "dipy", n(:2), lists=n(3:3))
    call it%finish(stat, errmsg)
  end subroutine

  ! cilm(2, l_max + 1, l_max + 1), as SHTOOLS has it in Fortran. Its kind is "real" or "complex".
  subroutine shtools(self, l_max, normalization, csphase, stat, errmsg, kind)
    class(wigner_layout), intent(inout) :: self
    class(*), intent(in) :: l_max
    character(*), intent(in), optional :: normalization
    class(*), intent(in), optional :: csphase
    character(*), intent(in), optional :: kind
    integer(c_int32_t) :: n(4)
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    n = 0
    call it%whole("l_max", l_max, 0, n(1))
    call it%whole("csphase", csphase, 1, n(2))
    call store_text(it, word(normalization, "4pi"), n(3))
    call store_text(it, word(kind, "real"), n(4))
    call set_up(self, it, "shtools", n(:2), lists=n(3:))
    call it%finish(stat, errmsg)
  end subroutine

  subroutine e3nn(self, irreps, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    character(*), intent(in) :: irreps
    integer(c_int32_t) :: list
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call store_text(it, irreps, list)
    call set_up(self, it, "e3nn", lists=[list])
    call it%finish(stat, errmsg)
  end subroutine

  subroutine pyscf_int32(self, shells, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    integer(c_int32_t), intent(in) :: shells(:)
    integer(c_int32_t) :: list
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call store(it, real(shells, c_double), list)
    call set_up(self, it, "pyscf", lists=[list])
    call it%finish(stat, errmsg)
  end subroutine

  subroutine molden_int32(self, shells, stat, errmsg, orca)
    class(wigner_layout), intent(inout) :: self
    integer(c_int32_t), intent(in) :: shells(:)
    class(*), intent(in), optional :: orca
    integer(c_int32_t) :: is_orca
    integer(c_int32_t) :: list
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call store(it, real(shells, c_double), list)
    call it%flag("orca", orca, .false., is_orca)
    call set_up(self, it, "molden", [is_orca], [list])
    call it%finish(stat, errmsg)
  end subroutine

  subroutine wannier90_int32(self, shells, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    integer(c_int32_t), intent(in) :: shells(:)
    integer(c_int32_t) :: list
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call store(it, real(shells, c_double), list)
    call set_up(self, it, "wannier90", lists=[list])
    call it%finish(stat, errmsg)
  end subroutine

  subroutine stevens_int32(self, ranks, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    integer(c_int32_t), intent(in) :: ranks(:)
    integer(c_int32_t) :: list
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call store(it, real(ranks, c_double), list)
    call set_up(self, it, "stevens", lists=[list])
    call it%finish(stat, errmsg)
  end subroutine

  ! An entry is its scale times the coefficient of the orthonormal harmonic.
  subroutine from_entries_int32(self, twice_l, twice_m, basis, scale, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    integer(c_int32_t), intent(in) :: twice_l(:), twice_m(:)
    character(*), intent(in) :: basis
    real(c_double), intent(in), optional :: scale(:)
    integer(c_int32_t) :: code, lists(3)
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call read_basis(it, basis, code)
    call it%require_shape("twice_m", shape(twice_m, c_size_t), shape(twice_l, c_size_t))
    if (present(scale)) call it%require_shape("scale", shape(scale, c_size_t), shape(twice_l, c_size_t))
    call store(it, real(twice_l, c_double), lists(1))
    call store(it, real(twice_m, c_double), lists(2))
    call store(it, scale, lists(3))
    call set_up(self, it, "from_entries", [code], lists)
    call it%finish(stat, errmsg)
  end subroutine

  subroutine pyscf_int64(self, shells, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    integer(c_int64_t), intent(in) :: shells(:)
    integer(c_int32_t) :: list
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call store(it, real(shells, c_double), list)
    call set_up(self, it, "pyscf", lists=[list])
    call it%finish(stat, errmsg)
  end subroutine

  subroutine molden_int64(self, shells, stat, errmsg, orca)
    class(wigner_layout), intent(inout) :: self
    integer(c_int64_t), intent(in) :: shells(:)
    class(*), intent(in), optional :: orca
    integer(c_int32_t) :: is_orca
    integer(c_int32_t) :: list
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call store(it, real(shells, c_double), list)
    call it%flag("orca", orca, .false., is_orca)
    call set_up(self, it, "molden", [is_orca], [list])
    call it%finish(stat, errmsg)
  end subroutine

  subroutine wannier90_int64(self, shells, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    integer(c_int64_t), intent(in) :: shells(:)
    integer(c_int32_t) :: list
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call store(it, real(shells, c_double), list)
    call set_up(self, it, "wannier90", lists=[list])
    call it%finish(stat, errmsg)
  end subroutine

  subroutine stevens_int64(self, ranks, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    integer(c_int64_t), intent(in) :: ranks(:)
    integer(c_int32_t) :: list
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call store(it, real(ranks, c_double), list)
    call set_up(self, it, "stevens", lists=[list])
    call it%finish(stat, errmsg)
  end subroutine

  ! An entry is its scale times the coefficient of the orthonormal harmonic.
  subroutine from_entries_int64(self, twice_l, twice_m, basis, scale, stat, errmsg)
    class(wigner_layout), intent(inout) :: self
    integer(c_int64_t), intent(in) :: twice_l(:), twice_m(:)
    character(*), intent(in) :: basis
    real(c_double), intent(in), optional :: scale(:)
    integer(c_int32_t) :: code, lists(3)
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call read_basis(it, basis, code)
    call it%require_shape("twice_m", shape(twice_m, c_size_t), shape(twice_l, c_size_t))
    if (present(scale)) call it%require_shape("scale", shape(scale, c_size_t), shape(twice_l, c_size_t))
    call store(it, real(twice_l, c_double), lists(1))
    call store(it, real(twice_m, c_double), lists(2))
    call store(it, scale, lists(3))
    call set_up(self, it, "from_entries", [code], lists)
    call it%finish(stat, errmsg)
  end subroutine

end module
