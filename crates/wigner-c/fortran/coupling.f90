! Generated from templates/coupling.fypp: change that, and run generate.
! Coupling coefficients in double precision, right to the last place up to j = 10000.
! A broken selection rule gives 0. With zero_outside, so do a negative j and a j - m that is no integer.
! They are no part of the module wigner, since many programs have functions of these names.
module wigner_coupling
  use, intrinsic :: iso_c_binding
  use wigner_base
  implicit none
  private
  public :: three_j, three_j_twice, clebsch_gordan, clebsch_gordan_twice, six_j, six_j_twice, gaunt, &
      gaunt_twice, nine_j, nine_j_twice
  public :: three_j_range, three_j_range_twice, six_j_range, six_j_range_twice

  interface three_j
    module procedure three_j_int32, three_j_int64, three_j_real32, three_j_real64
  end interface
  interface three_j_twice
    module procedure three_j_twice_int32, three_j_twice_int64
  end interface
  interface clebsch_gordan
    module procedure clebsch_gordan_int32, clebsch_gordan_int64, clebsch_gordan_real32, clebsch_gordan_real64
  end interface
  interface clebsch_gordan_twice
    module procedure clebsch_gordan_twice_int32, clebsch_gordan_twice_int64
  end interface
  interface six_j
    module procedure six_j_int32, six_j_int64, six_j_real32, six_j_real64
  end interface
  interface six_j_twice
    module procedure six_j_twice_int32, six_j_twice_int64
  end interface
  interface gaunt
    module procedure gaunt_int32, gaunt_int64, gaunt_real32, gaunt_real64
  end interface
  interface gaunt_twice
    module procedure gaunt_twice_int32, gaunt_twice_int64
  end interface
  interface nine_j
    module procedure nine_j_int32, nine_j_int64, nine_j_real32, nine_j_real64
  end interface
  interface nine_j_twice
    module procedure nine_j_twice_int32, nine_j_twice_int64
  end interface

  interface
    pure subroutine wigner_fortran_couple(which, twice, coefficient, status) bind(c)
      import
      integer(c_int32_t), value :: which
      integer(c_int32_t), intent(in) :: twice(9)
      real(c_double), intent(out) :: coefficient
      integer(c_int), intent(out) :: status
    end subroutine
    integer(c_int) function wigner_three_j_range(j2, j3, m2, m3, lowest, count, values, length, chosen) &
        bind(c)
      import
      integer(c_int32_t), value :: j2, j3, m2, m3
      integer(c_int32_t), intent(inout) :: lowest
      integer(c_size_t), intent(inout) :: count
      real(c_double), intent(inout) :: values(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
    integer(c_int) function wigner_six_j_range(j2, j3, j4, j5, j6, lowest, count, values, length, chosen) &
        bind(c)
      import
      integer(c_int32_t), value :: j2, j3, j4, j5, j6
      integer(c_int32_t), intent(inout) :: lowest
      integer(c_size_t), intent(inout) :: count
      real(c_double), intent(inout) :: values(*)
      integer(c_size_t), value :: length
      type(options), intent(in) :: chosen
    end function
  end interface

contains

  pure real(c_double) function coupled(which, twice, zero_outside)
    integer, value :: which
    integer(c_int32_t), intent(in) :: twice(9)
    class(*), intent(in), optional :: zero_outside
    integer(c_int) :: status

    if (present(zero_outside)) which = which + 8*is_set(zero_outside)
    call wigner_fortran_couple(int(which, c_int32_t), twice, coupled, status)
    if (status /= 0) call stop_on_error(status)
  end function

  pure integer(c_int32_t) function is_set(zero_outside)
    class(*), intent(in) :: zero_outside
    select type (zero_outside)
    type is (logical)
      is_set = merge(1_c_int32_t, 0_c_int32_t, zero_outside)
    class default
      block
        type(outcome) :: it
        call it%flag("zero_outside", zero_outside, .false., is_set)
        call it%finish()
      end block
    end select
  end function

  elemental real(c_double) function three_j_int32(j1, j2, j3, m1, m2, m3, zero_outside) result(coefficient)
    integer(c_int32_t), intent(in) :: j1, j2, j3, m1, m2, m3
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(0, [integer(c_int32_t) :: doubled("j1", real(j1, c_double)), doubled("j2", &
        real(j2, c_double)), doubled("j3", real(j3, c_double)), doubled("m1", real(m1, c_double)), &
        doubled("m2", real(m2, c_double)), doubled("m3", real(m3, c_double)), 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function three_j_int64(j1, j2, j3, m1, m2, m3, zero_outside) result(coefficient)
    integer(c_int64_t), intent(in) :: j1, j2, j3, m1, m2, m3
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(0, [integer(c_int32_t) :: doubled("j1", real(j1, c_double)), doubled("j2", &
        real(j2, c_double)), doubled("j3", real(j3, c_double)), doubled("m1", real(m1, c_double)), &
        doubled("m2", real(m2, c_double)), doubled("m3", real(m3, c_double)), 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function three_j_real32(j1, j2, j3, m1, m2, m3, zero_outside) result(coefficient)
    real(c_float), intent(in) :: j1, j2, j3, m1, m2, m3
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(0, [integer(c_int32_t) :: doubled("j1", real(j1, c_double)), doubled("j2", &
        real(j2, c_double)), doubled("j3", real(j3, c_double)), doubled("m1", real(m1, c_double)), &
        doubled("m2", real(m2, c_double)), doubled("m3", real(m3, c_double)), 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function three_j_real64(j1, j2, j3, m1, m2, m3, zero_outside) result(coefficient)
    real(c_double), intent(in) :: j1, j2, j3, m1, m2, m3
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(0, [integer(c_int32_t) :: doubled("j1", real(j1, c_double)), doubled("j2", &
        real(j2, c_double)), doubled("j3", real(j3, c_double)), doubled("m1", real(m1, c_double)), &
        doubled("m2", real(m2, c_double)), doubled("m3", real(m3, c_double)), 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function three_j_twice_int32(twice_j1, twice_j2, twice_j3, twice_m1, twice_m2, &
      twice_m3, zero_outside) result(coefficient)
    integer(c_int32_t), intent(in) :: twice_j1, twice_j2, twice_j3, twice_m1, twice_m2, twice_m3
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(0, [integer(c_int32_t) :: twice_j1, twice_j2, twice_j3, twice_m1, twice_m2, &
        twice_m3, 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function three_j_twice_int64(twice_j1, twice_j2, twice_j3, twice_m1, twice_m2, &
      twice_m3, zero_outside) result(coefficient)
    integer(c_int64_t), intent(in) :: twice_j1, twice_j2, twice_j3, twice_m1, twice_m2, twice_m3
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(0, [integer(c_int32_t) :: doubled("twice_j1", real(twice_j1, c_double)/2), &
        doubled("twice_j2", real(twice_j2, c_double)/2), doubled("twice_j3", real(twice_j3, c_double)/2), &
        doubled("twice_m1", real(twice_m1, c_double)/2), doubled("twice_m2", real(twice_m2, c_double)/2), &
        doubled("twice_m3", real(twice_m3, c_double)/2), 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function clebsch_gordan_int32(j1, m1, j2, m2, j, m, zero_outside) &
      result(coefficient)
    integer(c_int32_t), intent(in) :: j1, m1, j2, m2, j, m
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(1, [integer(c_int32_t) :: doubled("j1", real(j1, c_double)), doubled("m1", &
        real(m1, c_double)), doubled("j2", real(j2, c_double)), doubled("m2", real(m2, c_double)), &
        doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function clebsch_gordan_int64(j1, m1, j2, m2, j, m, zero_outside) &
      result(coefficient)
    integer(c_int64_t), intent(in) :: j1, m1, j2, m2, j, m
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(1, [integer(c_int32_t) :: doubled("j1", real(j1, c_double)), doubled("m1", &
        real(m1, c_double)), doubled("j2", real(j2, c_double)), doubled("m2", real(m2, c_double)), &
        doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function clebsch_gordan_real32(j1, m1, j2, m2, j, m, zero_outside) &
      result(coefficient)
    real(c_float), intent(in) :: j1, m1, j2, m2, j, m
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(1, [integer(c_int32_t) :: doubled("j1", real(j1, c_double)), doubled("m1", &
        real(m1, c_double)), doubled("j2", real(j2, c_double)), doubled("m2", real(m2, c_double)), &
        doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function clebsch_gordan_real64(j1, m1, j2, m2, j, m, zero_outside) &
      result(coefficient)
    real(c_double), intent(in) :: j1, m1, j2, m2, j, m
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(1, [integer(c_int32_t) :: doubled("j1", real(j1, c_double)), doubled("m1", &
        real(m1, c_double)), doubled("j2", real(j2, c_double)), doubled("m2", real(m2, c_double)), &
        doubled("j", real(j, c_double)), doubled("m", real(m, c_double)), 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function clebsch_gordan_twice_int32(twice_j1, twice_m1, twice_j2, twice_m2, &
      twice_j, twice_m, zero_outside) result(coefficient)
    integer(c_int32_t), intent(in) :: twice_j1, twice_m1, twice_j2, twice_m2, twice_j, twice_m
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(1, [integer(c_int32_t) :: twice_j1, twice_m1, twice_j2, twice_m2, twice_j, &
        twice_m, 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function clebsch_gordan_twice_int64(twice_j1, twice_m1, twice_j2, twice_m2, &
      twice_j, twice_m, zero_outside) result(coefficient)
    integer(c_int64_t), intent(in) :: twice_j1, twice_m1, twice_j2, twice_m2, twice_j, twice_m
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(1, [integer(c_int32_t) :: doubled("twice_j1", real(twice_j1, c_double)/2), &
        doubled("twice_m1", real(twice_m1, c_double)/2), doubled("twice_j2", real(twice_j2, c_double)/2), &
        doubled("twice_m2", real(twice_m2, c_double)/2), doubled("twice_j", real(twice_j, c_double)/2), &
        doubled("twice_m", real(twice_m, c_double)/2), 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function six_j_int32(j1, j2, j3, j4, j5, j6, zero_outside) result(coefficient)
    integer(c_int32_t), intent(in) :: j1, j2, j3, j4, j5, j6
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(2, [integer(c_int32_t) :: doubled("j1", real(j1, c_double)), doubled("j2", &
        real(j2, c_double)), doubled("j3", real(j3, c_double)), doubled("j4", real(j4, c_double)), &
        doubled("j5", real(j5, c_double)), doubled("j6", real(j6, c_double)), 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function six_j_int64(j1, j2, j3, j4, j5, j6, zero_outside) result(coefficient)
    integer(c_int64_t), intent(in) :: j1, j2, j3, j4, j5, j6
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(2, [integer(c_int32_t) :: doubled("j1", real(j1, c_double)), doubled("j2", &
        real(j2, c_double)), doubled("j3", real(j3, c_double)), doubled("j4", real(j4, c_double)), &
        doubled("j5", real(j5, c_double)), doubled("j6", real(j6, c_double)), 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function six_j_real32(j1, j2, j3, j4, j5, j6, zero_outside) result(coefficient)
    real(c_float), intent(in) :: j1, j2, j3, j4, j5, j6
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(2, [integer(c_int32_t) :: doubled("j1", real(j1, c_double)), doubled("j2", &
        real(j2, c_double)), doubled("j3", real(j3, c_double)), doubled("j4", real(j4, c_double)), &
        doubled("j5", real(j5, c_double)), doubled("j6", real(j6, c_double)), 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function six_j_real64(j1, j2, j3, j4, j5, j6, zero_outside) result(coefficient)
    real(c_double), intent(in) :: j1, j2, j3, j4, j5, j6
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(2, [integer(c_int32_t) :: doubled("j1", real(j1, c_double)), doubled("j2", &
        real(j2, c_double)), doubled("j3", real(j3, c_double)), doubled("j4", real(j4, c_double)), &
        doubled("j5", real(j5, c_double)), doubled("j6", real(j6, c_double)), 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function six_j_twice_int32(twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, &
      twice_j6, zero_outside) result(coefficient)
    integer(c_int32_t), intent(in) :: twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, twice_j6
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(2, [integer(c_int32_t) :: twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, &
        twice_j6, 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function six_j_twice_int64(twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, &
      twice_j6, zero_outside) result(coefficient)
    integer(c_int64_t), intent(in) :: twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, twice_j6
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(2, [integer(c_int32_t) :: doubled("twice_j1", real(twice_j1, c_double)/2), &
        doubled("twice_j2", real(twice_j2, c_double)/2), doubled("twice_j3", real(twice_j3, c_double)/2), &
        doubled("twice_j4", real(twice_j4, c_double)/2), doubled("twice_j5", real(twice_j5, c_double)/2), &
        doubled("twice_j6", real(twice_j6, c_double)/2), 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function gaunt_int32(l1, l2, l3, m1, m2, m3, zero_outside) result(coefficient)
    integer(c_int32_t), intent(in) :: l1, l2, l3, m1, m2, m3
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(3, [integer(c_int32_t) :: doubled("l1", real(l1, c_double)), doubled("l2", &
        real(l2, c_double)), doubled("l3", real(l3, c_double)), doubled("m1", real(m1, c_double)), &
        doubled("m2", real(m2, c_double)), doubled("m3", real(m3, c_double)), 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function gaunt_int64(l1, l2, l3, m1, m2, m3, zero_outside) result(coefficient)
    integer(c_int64_t), intent(in) :: l1, l2, l3, m1, m2, m3
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(3, [integer(c_int32_t) :: doubled("l1", real(l1, c_double)), doubled("l2", &
        real(l2, c_double)), doubled("l3", real(l3, c_double)), doubled("m1", real(m1, c_double)), &
        doubled("m2", real(m2, c_double)), doubled("m3", real(m3, c_double)), 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function gaunt_real32(l1, l2, l3, m1, m2, m3, zero_outside) result(coefficient)
    real(c_float), intent(in) :: l1, l2, l3, m1, m2, m3
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(3, [integer(c_int32_t) :: doubled("l1", real(l1, c_double)), doubled("l2", &
        real(l2, c_double)), doubled("l3", real(l3, c_double)), doubled("m1", real(m1, c_double)), &
        doubled("m2", real(m2, c_double)), doubled("m3", real(m3, c_double)), 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function gaunt_real64(l1, l2, l3, m1, m2, m3, zero_outside) result(coefficient)
    real(c_double), intent(in) :: l1, l2, l3, m1, m2, m3
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(3, [integer(c_int32_t) :: doubled("l1", real(l1, c_double)), doubled("l2", &
        real(l2, c_double)), doubled("l3", real(l3, c_double)), doubled("m1", real(m1, c_double)), &
        doubled("m2", real(m2, c_double)), doubled("m3", real(m3, c_double)), 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function gaunt_twice_int32(twice_l1, twice_l2, twice_l3, twice_m1, twice_m2, &
      twice_m3, zero_outside) result(coefficient)
    integer(c_int32_t), intent(in) :: twice_l1, twice_l2, twice_l3, twice_m1, twice_m2, twice_m3
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(3, [integer(c_int32_t) :: twice_l1, twice_l2, twice_l3, twice_m1, twice_m2, &
        twice_m3, 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function gaunt_twice_int64(twice_l1, twice_l2, twice_l3, twice_m1, twice_m2, &
      twice_m3, zero_outside) result(coefficient)
    integer(c_int64_t), intent(in) :: twice_l1, twice_l2, twice_l3, twice_m1, twice_m2, twice_m3
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(3, [integer(c_int32_t) :: doubled("twice_l1", real(twice_l1, c_double)/2), &
        doubled("twice_l2", real(twice_l2, c_double)/2), doubled("twice_l3", real(twice_l3, c_double)/2), &
        doubled("twice_m1", real(twice_m1, c_double)/2), doubled("twice_m2", real(twice_m2, c_double)/2), &
        doubled("twice_m3", real(twice_m3, c_double)/2), 0, 0, 0], zero_outside)
  end function

  elemental real(c_double) function nine_j_int32(j1, j2, j3, j4, j5, j6, j7, j8, j9, zero_outside) &
      result(coefficient)
    integer(c_int32_t), intent(in) :: j1, j2, j3, j4, j5, j6, j7, j8, j9
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(4, [integer(c_int32_t) :: doubled("j1", real(j1, c_double)), doubled("j2", &
        real(j2, c_double)), doubled("j3", real(j3, c_double)), doubled("j4", real(j4, c_double)), &
        doubled("j5", real(j5, c_double)), doubled("j6", real(j6, c_double)), doubled("j7", real(j7, &
        c_double)), doubled("j8", real(j8, c_double)), doubled("j9", real(j9, c_double))], zero_outside)
  end function

  elemental real(c_double) function nine_j_int64(j1, j2, j3, j4, j5, j6, j7, j8, j9, zero_outside) &
      result(coefficient)
    integer(c_int64_t), intent(in) :: j1, j2, j3, j4, j5, j6, j7, j8, j9
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(4, [integer(c_int32_t) :: doubled("j1", real(j1, c_double)), doubled("j2", &
        real(j2, c_double)), doubled("j3", real(j3, c_double)), doubled("j4", real(j4, c_double)), &
        doubled("j5", real(j5, c_double)), doubled("j6", real(j6, c_double)), doubled("j7", real(j7, &
        c_double)), doubled("j8", real(j8, c_double)), doubled("j9", real(j9, c_double))], zero_outside)
  end function

  elemental real(c_double) function nine_j_real32(j1, j2, j3, j4, j5, j6, j7, j8, j9, zero_outside) &
      result(coefficient)
    real(c_float), intent(in) :: j1, j2, j3, j4, j5, j6, j7, j8, j9
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(4, [integer(c_int32_t) :: doubled("j1", real(j1, c_double)), doubled("j2", &
        real(j2, c_double)), doubled("j3", real(j3, c_double)), doubled("j4", real(j4, c_double)), &
        doubled("j5", real(j5, c_double)), doubled("j6", real(j6, c_double)), doubled("j7", real(j7, &
        c_double)), doubled("j8", real(j8, c_double)), doubled("j9", real(j9, c_double))], zero_outside)
  end function

  elemental real(c_double) function nine_j_real64(j1, j2, j3, j4, j5, j6, j7, j8, j9, zero_outside) &
      result(coefficient)
    real(c_double), intent(in) :: j1, j2, j3, j4, j5, j6, j7, j8, j9
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(4, [integer(c_int32_t) :: doubled("j1", real(j1, c_double)), doubled("j2", &
        real(j2, c_double)), doubled("j3", real(j3, c_double)), doubled("j4", real(j4, c_double)), &
        doubled("j5", real(j5, c_double)), doubled("j6", real(j6, c_double)), doubled("j7", real(j7, &
        c_double)), doubled("j8", real(j8, c_double)), doubled("j9", real(j9, c_double))], zero_outside)
  end function

  elemental real(c_double) function nine_j_twice_int32(twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, &
      twice_j6, twice_j7, twice_j8, twice_j9, zero_outside) result(coefficient)
    integer(c_int32_t), intent(in) :: twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, twice_j6, twice_j7, &
        twice_j8, twice_j9
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(4, [integer(c_int32_t) :: twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, &
        twice_j6, twice_j7, twice_j8, twice_j9], zero_outside)
  end function

  elemental real(c_double) function nine_j_twice_int64(twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, &
      twice_j6, twice_j7, twice_j8, twice_j9, zero_outside) result(coefficient)
    integer(c_int64_t), intent(in) :: twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, twice_j6, twice_j7, &
        twice_j8, twice_j9
    class(*), intent(in), optional :: zero_outside
    coefficient = coupled(4, [integer(c_int32_t) :: doubled("twice_j1", real(twice_j1, c_double)/2), &
        doubled("twice_j2", real(twice_j2, c_double)/2), doubled("twice_j3", real(twice_j3, c_double)/2), &
        doubled("twice_j4", real(twice_j4, c_double)/2), doubled("twice_j5", real(twice_j5, c_double)/2), &
        doubled("twice_j6", real(twice_j6, c_double)/2), doubled("twice_j7", real(twice_j7, c_double)/2), &
        doubled("twice_j8", real(twice_j8, c_double)/2), doubled("twice_j9", real(twice_j9, c_double)/2)], &
        zero_outside)
  end function

  ! The symbols for every allowed j1, from lowest up in steps of 1. It allocates values, which is empty if none is allowed.
  subroutine three_j_range(j2, j3, m2, m3, lowest, values, zero_outside, stat, errmsg)
    class(*), intent(in) :: j2, j3, m2, m3
    real(c_double), intent(out) :: lowest
    real(c_double), allocatable, intent(out) :: values(:)
    integer(c_int32_t) :: twice_j2, twice_j3, twice_m2, twice_m3, twice_lowest
    class(*), intent(in), optional :: zero_outside
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(zero_outside=zero_outside)
    call it%double("j2", j2, twice_j2)
    call it%double("j3", j3, twice_j3)
    call it%double("m2", m2, twice_m2)
    call it%double("m3", m3, twice_m3)
    call three_j_range_of(it, twice_j2, twice_j3, twice_m2, twice_m3, twice_lowest, values)
    lowest = twice_lowest/2.0_c_double
    call it%finish(stat, errmsg)
  end subroutine

  ! The same with every spin doubled, the lowest too.
  subroutine three_j_range_twice(twice_j2, twice_j3, twice_m2, twice_m3, twice_lowest, values, zero_outside, &
      stat, errmsg)
    class(*), intent(in) :: twice_j2, twice_j3, twice_m2, twice_m3
    integer, intent(out) :: twice_lowest
    real(c_double), allocatable, intent(out) :: values(:)
    integer(c_int32_t) :: given(4), first
    class(*), intent(in), optional :: zero_outside
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(zero_outside=zero_outside)
    call it%whole("twice_j2", twice_j2, 0, given(1))
    call it%whole("twice_j3", twice_j3, 0, given(2))
    call it%whole("twice_m2", twice_m2, 0, given(3))
    call it%whole("twice_m3", twice_m3, 0, given(4))
    call three_j_range_of(it, given(1), given(2), given(3), given(4), first, values)
    twice_lowest = first
    call it%finish(stat, errmsg)
  end subroutine

  subroutine three_j_range_of(it, twice_j2, twice_j3, twice_m2, twice_m3, twice_lowest, values)
    type(outcome), intent(inout) :: it
    integer(c_int32_t), intent(in) :: twice_j2, twice_j3, twice_m2, twice_m3
    integer(c_int32_t), intent(out) :: twice_lowest
    real(c_double), allocatable, intent(out) :: values(:)
    integer(c_size_t) :: count

    twice_lowest = 0
    count = 0
    ! Higher spins are refused, and need no room.
    allocate (values(max(0, min(int(twice_j2), int(twice_j3), 2000000)) + 1))
    if (it%ok()) call it%take(wigner_three_j_range(twice_j2, twice_j3, twice_m2, twice_m3, twice_lowest, &
        count, values, size(values, kind=c_size_t), it%chosen))
    values = values(:count)
  end subroutine

  ! The symbols for every allowed j1, from lowest up in steps of 1. It allocates values, which is empty if none is allowed.
  subroutine six_j_range(j2, j3, j4, j5, j6, lowest, values, zero_outside, stat, errmsg)
    class(*), intent(in) :: j2, j3, j4, j5, j6
    real(c_double), intent(out) :: lowest
    real(c_double), allocatable, intent(out) :: values(:)
    integer(c_int32_t) :: twice_j2, twice_j3, twice_j4, twice_j5, twice_j6, twice_lowest
    class(*), intent(in), optional :: zero_outside
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(zero_outside=zero_outside)
    call it%double("j2", j2, twice_j2)
    call it%double("j3", j3, twice_j3)
    call it%double("j4", j4, twice_j4)
    call it%double("j5", j5, twice_j5)
    call it%double("j6", j6, twice_j6)
    call six_j_range_of(it, twice_j2, twice_j3, twice_j4, twice_j5, twice_j6, twice_lowest, values)
    lowest = twice_lowest/2.0_c_double
    call it%finish(stat, errmsg)
  end subroutine

  ! The same with every spin doubled, the lowest too.
  subroutine six_j_range_twice(twice_j2, twice_j3, twice_j4, twice_j5, twice_j6, twice_lowest, values, &
      zero_outside, stat, errmsg)
    class(*), intent(in) :: twice_j2, twice_j3, twice_j4, twice_j5, twice_j6
    integer, intent(out) :: twice_lowest
    real(c_double), allocatable, intent(out) :: values(:)
    integer(c_int32_t) :: given(5), first
    class(*), intent(in), optional :: zero_outside
    class(*), intent(inout), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(outcome) :: it

    call it%choose(zero_outside=zero_outside)
    call it%whole("twice_j2", twice_j2, 0, given(1))
    call it%whole("twice_j3", twice_j3, 0, given(2))
    call it%whole("twice_j4", twice_j4, 0, given(3))
    call it%whole("twice_j5", twice_j5, 0, given(4))
    call it%whole("twice_j6", twice_j6, 0, given(5))
    call six_j_range_of(it, given(1), given(2), given(3), given(4), given(5), first, values)
    twice_lowest = first
    call it%finish(stat, errmsg)
  end subroutine

  subroutine six_j_range_of(it, twice_j2, twice_j3, twice_j4, twice_j5, twice_j6, twice_lowest, values)
    type(outcome), intent(inout) :: it
    integer(c_int32_t), intent(in) :: twice_j2, twice_j3, twice_j4, twice_j5, twice_j6
    integer(c_int32_t), intent(out) :: twice_lowest
    real(c_double), allocatable, intent(out) :: values(:)
    integer(c_size_t) :: count

    twice_lowest = 0
    count = 0
    ! Higher spins are refused, and need no room.
    allocate (values(max(0, min(int(twice_j2), int(twice_j3), 2000000)) + 1))
    if (it%ok()) call it%take(wigner_six_j_range(twice_j2, twice_j3, twice_j4, twice_j5, twice_j6, &
        twice_lowest, count, values, size(values, kind=c_size_t), it%chosen))
    values = values(:count)
  end subroutine

end module
