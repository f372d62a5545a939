! Generated from templates/coupling.fypp: change that, and run generate.
! Coupling coefficients in double precision, right to the last place up to j = 10000.
! A broken selection rule gives 0.
! They are no part of the module wigner, since many programs have functions of these names.
module wigner_coupling
  use, intrinsic :: iso_c_binding
  use wigner_base
  implicit none
  private
  public :: three_j, three_j_twice, clebsch_gordan, clebsch_gordan_twice, six_j, six_j_twice, gaunt, &
      gaunt_twice, nine_j, nine_j_twice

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
  end interface

contains

  pure real(c_double) function coupled(which, numbers)
    integer, intent(in) :: which
    real(c_double), intent(in) :: numbers(:)
    integer(c_int32_t) :: twice(9)
    integer(c_int) :: status
    integer :: i

    twice = 0
    do i = 1, size(numbers)
      twice(i) = doubled("an argument", numbers(i))
    end do
    call wigner_fortran_couple(int(which, c_int32_t), twice, coupled, status)
    if (status /= 0) call stop_on_error(status)
  end function

  elemental real(c_double) function three_j_int32(j1, j2, j3, m1, m2, m3) result(coefficient)
    integer(c_int32_t), intent(in) :: j1, j2, j3, m1, m2, m3
    coefficient = coupled(0, real([j1, j2, j3, m1, m2, m3], c_double))
  end function

  elemental real(c_double) function three_j_int64(j1, j2, j3, m1, m2, m3) result(coefficient)
    integer(c_int64_t), intent(in) :: j1, j2, j3, m1, m2, m3
    coefficient = coupled(0, real([j1, j2, j3, m1, m2, m3], c_double))
  end function

  elemental real(c_double) function three_j_real32(j1, j2, j3, m1, m2, m3) result(coefficient)
    real(c_float), intent(in) :: j1, j2, j3, m1, m2, m3
    coefficient = coupled(0, real([j1, j2, j3, m1, m2, m3], c_double))
  end function

  elemental real(c_double) function three_j_real64(j1, j2, j3, m1, m2, m3) result(coefficient)
    real(c_double), intent(in) :: j1, j2, j3, m1, m2, m3
    coefficient = coupled(0, real([j1, j2, j3, m1, m2, m3], c_double))
  end function

  elemental real(c_double) function three_j_twice_int32(twice_j1, twice_j2, twice_j3, twice_m1, twice_m2, &
      twice_m3) result(coefficient)
    integer(c_int32_t), intent(in) :: twice_j1, twice_j2, twice_j3, twice_m1, twice_m2, twice_m3
    coefficient = coupled(0, real([twice_j1, twice_j2, twice_j3, twice_m1, twice_m2, twice_m3], c_double)/2)
  end function

  elemental real(c_double) function three_j_twice_int64(twice_j1, twice_j2, twice_j3, twice_m1, twice_m2, &
      twice_m3) result(coefficient)
    integer(c_int64_t), intent(in) :: twice_j1, twice_j2, twice_j3, twice_m1, twice_m2, twice_m3
    coefficient = coupled(0, real([twice_j1, twice_j2, twice_j3, twice_m1, twice_m2, twice_m3], c_double)/2)
  end function

  elemental real(c_double) function clebsch_gordan_int32(j1, m1, j2, m2, j, m) result(coefficient)
    integer(c_int32_t), intent(in) :: j1, m1, j2, m2, j, m
    coefficient = coupled(1, real([j1, m1, j2, m2, j, m], c_double))
  end function

  elemental real(c_double) function clebsch_gordan_int64(j1, m1, j2, m2, j, m) result(coefficient)
    integer(c_int64_t), intent(in) :: j1, m1, j2, m2, j, m
    coefficient = coupled(1, real([j1, m1, j2, m2, j, m], c_double))
  end function

  elemental real(c_double) function clebsch_gordan_real32(j1, m1, j2, m2, j, m) result(coefficient)
    real(c_float), intent(in) :: j1, m1, j2, m2, j, m
    coefficient = coupled(1, real([j1, m1, j2, m2, j, m], c_double))
  end function

  elemental real(c_double) function clebsch_gordan_real64(j1, m1, j2, m2, j, m) result(coefficient)
    real(c_double), intent(in) :: j1, m1, j2, m2, j, m
    coefficient = coupled(1, real([j1, m1, j2, m2, j, m], c_double))
  end function

  elemental real(c_double) function clebsch_gordan_twice_int32(twice_j1, twice_m1, twice_j2, twice_m2, &
      twice_j, twice_m) result(coefficient)
    integer(c_int32_t), intent(in) :: twice_j1, twice_m1, twice_j2, twice_m2, twice_j, twice_m
    coefficient = coupled(1, real([twice_j1, twice_m1, twice_j2, twice_m2, twice_j, twice_m], c_double)/2)
  end function

  elemental real(c_double) function clebsch_gordan_twice_int64(twice_j1, twice_m1, twice_j2, twice_m2, &
      twice_j, twice_m) result(coefficient)
    integer(c_int64_t), intent(in) :: twice_j1, twice_m1, twice_j2, twice_m2, twice_j, twice_m
    coefficient = coupled(1, real([twice_j1, twice_m1, twice_j2, twice_m2, twice_j, twice_m], c_double)/2)
  end function

  elemental real(c_double) function six_j_int32(j1, j2, j3, j4, j5, j6) result(coefficient)
    integer(c_int32_t), intent(in) :: j1, j2, j3, j4, j5, j6
    coefficient = coupled(2, real([j1, j2, j3, j4, j5, j6], c_double))
  end function

  elemental real(c_double) function six_j_int64(j1, j2, j3, j4, j5, j6) result(coefficient)
    integer(c_int64_t), intent(in) :: j1, j2, j3, j4, j5, j6
    coefficient = coupled(2, real([j1, j2, j3, j4, j5, j6], c_double))
  end function

  elemental real(c_double) function six_j_real32(j1, j2, j3, j4, j5, j6) result(coefficient)
    real(c_float), intent(in) :: j1, j2, j3, j4, j5, j6
    coefficient = coupled(2, real([j1, j2, j3, j4, j5, j6], c_double))
  end function

  elemental real(c_double) function six_j_real64(j1, j2, j3, j4, j5, j6) result(coefficient)
    real(c_double), intent(in) :: j1, j2, j3, j4, j5, j6
    coefficient = coupled(2, real([j1, j2, j3, j4, j5, j6], c_double))
  end function

  elemental real(c_double) function six_j_twice_int32(twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, &
      twice_j6) result(coefficient)
    integer(c_int32_t), intent(in) :: twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, twice_j6
    coefficient = coupled(2, real([twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, twice_j6], c_double)/2)
  end function

  elemental real(c_double) function six_j_twice_int64(twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, &
      twice_j6) result(coefficient)
    integer(c_int64_t), intent(in) :: twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, twice_j6
    coefficient = coupled(2, real([twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, twice_j6], c_double)/2)
  end function

  elemental real(c_double) function gaunt_int32(l1, l2, l3, m1, m2, m3) result(coefficient)
    integer(c_int32_t), intent(in) :: l1, l2, l3, m1, m2, m3
    coefficient = coupled(3, real([l1, l2, l3, m1, m2, m3], c_double))
  end function

  elemental real(c_double) function gaunt_int64(l1, l2, l3, m1, m2, m3) result(coefficient)
    integer(c_int64_t), intent(in) :: l1, l2, l3, m1, m2, m3
    coefficient = coupled(3, real([l1, l2, l3, m1, m2, m3], c_double))
  end function

  elemental real(c_double) function gaunt_real32(l1, l2, l3, m1, m2, m3) result(coefficient)
    real(c_float), intent(in) :: l1, l2, l3, m1, m2, m3
    coefficient = coupled(3, real([l1, l2, l3, m1, m2, m3], c_double))
  end function

  elemental real(c_double) function gaunt_real64(l1, l2, l3, m1, m2, m3) result(coefficient)
    real(c_double), intent(in) :: l1, l2, l3, m1, m2, m3
    coefficient = coupled(3, real([l1, l2, l3, m1, m2, m3], c_double))
  end function

  elemental real(c_double) function gaunt_twice_int32(twice_l1, twice_l2, twice_l3, twice_m1, twice_m2, &
      twice_m3) result(coefficient)
    integer(c_int32_t), intent(in) :: twice_l1, twice_l2, twice_l3, twice_m1, twice_m2, twice_m3
    coefficient = coupled(3, real([twice_l1, twice_l2, twice_l3, twice_m1, twice_m2, twice_m3], c_double)/2)
  end function

  elemental real(c_double) function gaunt_twice_int64(twice_l1, twice_l2, twice_l3, twice_m1, twice_m2, &
      twice_m3) result(coefficient)
    integer(c_int64_t), intent(in) :: twice_l1, twice_l2, twice_l3, twice_m1, twice_m2, twice_m3
    coefficient = coupled(3, real([twice_l1, twice_l2, twice_l3, twice_m1, twice_m2, twice_m3], c_double)/2)
  end function

  elemental real(c_double) function nine_j_int32(j1, j2, j3, j4, j5, j6, j7, j8, j9) result(coefficient)
    integer(c_int32_t), intent(in) :: j1, j2, j3, j4, j5, j6, j7, j8, j9
    coefficient = coupled(4, real([j1, j2, j3, j4, j5, j6, j7, j8, j9], c_double))
  end function

  elemental real(c_double) function nine_j_int64(j1, j2, j3, j4, j5, j6, j7, j8, j9) result(coefficient)
    integer(c_int64_t), intent(in) :: j1, j2, j3, j4, j5, j6, j7, j8, j9
    coefficient = coupled(4, real([j1, j2, j3, j4, j5, j6, j7, j8, j9], c_double))
  end function

  elemental real(c_double) function nine_j_real32(j1, j2, j3, j4, j5, j6, j7, j8, j9) result(coefficient)
    real(c_float), intent(in) :: j1, j2, j3, j4, j5, j6, j7, j8, j9
    coefficient = coupled(4, real([j1, j2, j3, j4, j5, j6, j7, j8, j9], c_double))
  end function

  elemental real(c_double) function nine_j_real64(j1, j2, j3, j4, j5, j6, j7, j8, j9) result(coefficient)
    real(c_double), intent(in) :: j1, j2, j3, j4, j5, j6, j7, j8, j9
    coefficient = coupled(4, real([j1, j2, j3, j4, j5, j6, j7, j8, j9], c_double))
  end function

  elemental real(c_double) function nine_j_twice_int32(twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, &
      twice_j6, twice_j7, twice_j8, twice_j9) result(coefficient)
    integer(c_int32_t), intent(in) :: twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, twice_j6, twice_j7, &
        twice_j8, twice_j9
    coefficient = coupled(4, real([twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, twice_j6, twice_j7, &
        twice_j8, twice_j9], c_double)/2)
  end function

  elemental real(c_double) function nine_j_twice_int64(twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, &
      twice_j6, twice_j7, twice_j8, twice_j9) result(coefficient)
    integer(c_int64_t), intent(in) :: twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, twice_j6, twice_j7, &
        twice_j8, twice_j9
    coefficient = coupled(4, real([twice_j1, twice_j2, twice_j3, twice_j4, twice_j5, twice_j6, twice_j7, &
        twice_j8, twice_j9], c_double)/2)
  end function

end module
