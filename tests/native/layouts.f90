! Every preset, by the function that it describes; and convert, evaluate and nearest_rotation.
program layouts
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use wigner
  implicit none

  real(dp), parameter :: pi = acos(-1.0_dp), x = 2/7.0_dp, y = 3/7.0_dp, z = 6/7.0_dp
  real(dp), parameter :: one = sqrt(3/(4*pi)), two = sqrt(15/(4*pi))
  complex(dp), parameter :: y11 = -one/sqrt(2.0_dp)*cmplx(x, y, dp)
  type(wigner_layout) :: layout

  call presets()
  call arrays()
  print '(a)', "layouts in fortran: passed"

contains

  include "worst.inc"

  ! The value at (x, y, z) of the function whose entry `place`, of `length`, is 1.
  complex(dp) function value(place, length)
    integer, intent(in) :: place, length
    complex(dp) :: data(length)
    data = 0
    data(place) = 1
    call layout%evaluate(data, [x, y, z], value)
  end function

  subroutine small(what, error)
    character(*), intent(in) :: what
    real(dp), intent(in) :: error
    if (.not. error < 1e-14_dp) error stop what
  end subroutine

  subroutine presets()
    complex(dp) :: cilm(2, 2, 2), found

    call layout%spin(1, descending=.true., parity=1)
    call small("spin", abs(value(1, 3) - y11))
    call layout%complex_harmonics(1)
    call small("complex_harmonics", abs(value(4, 4) - y11))
    call layout%real_harmonics(1)
    call small("real_harmonics", abs(value(2, 4) - one*y))
    call layout%healpy(1)
    call small("healpy", abs(value(3, 3) - 2*y11%re))
    call layout%ecmwf(1)
    call small("ecmwf", abs(value(3, 3) - sqrt(6.0_dp)*x))
    call layout%ambix(1)
    call small("ambix", abs(value(4, 4) - one**2*x))
    call layout%ambix(1, normalization="n3d")
    call small("n3d", abs(value(4, 4) - one*x/sqrt(4*pi)))
    call layout%fuma(1)
    call small("fuma", abs(value(3, 4) - one**2*y))
    call layout%gaussian_splatting(1, dc=.true.)
    call small("gaussian_splatting", abs(value(2, 4) + one*y))
    call layout%geomagnetic(1)
    call small("geomagnetic", abs(value(3, 3) - y))
    call layout%mrtrix(2)
    call small("mrtrix", abs(value(2, 6) - two*x*y))
    call layout%dipy(2)
    call small("dipy", abs(value(6, 6) - two*x*y))
    call layout%e3nn("1x1o")
    call small("e3nn", abs(value(1, 3) - one*x))
    call layout%pyscf([2])
    call small("pyscf", abs(value(1, 5) - two*x*y))
    call layout%molden([2])
    call small("molden", abs(value(2, 5) - two*x*z))
    call layout%molden([3], orca=.true.)
    call small("orca", abs(value(6, 7) + sqrt(35/(32*pi))*x*(x**2 - 3*y**2)))
    call layout%wannier90([1])
    call small("wannier90", abs(value(1, 3) - one*z))
    call layout%stevens([2])
    call small("stevens", abs(value(3, 5) - (3*z**2 - 1)))
    call layout%from_entries([2, 2, 2], [0, 2, -2], "no-condon-shortley")
    call small("from_entries", abs(value(3, 3) - one*y))

    cilm = 0
    cilm(1, 2, 2) = 1
    call layout%shtools(1)
    call layout%evaluate(cilm, [x, y, z], found)
    call small("shtools", abs(found - sqrt(3.0_dp)*x))
    call layout%shtools(1, "ortho", kind="complex")
    call layout%evaluate(cilm, [x, y, z], found)
    call small("complex shtools", abs(found + y11))
  end subroutine

  subroutine arrays()
    real(dp), parameter :: gauss(3, 2) = reshape([1, 2, 3, 4, 5, 6], [3, 2])
    real(dp), parameter :: x_then_z(3, 2) = reshape([9, 0, 0, 0, 0, 1], [3, 2])
    real(dp) :: table(2, 2), pairs(2), pose(4, 4), rotation(3, 3), xyz(2, 3)
    type(wigner_layout) :: other
    character(200) :: message
    integer :: stat

    call layout%geomagnetic(1)
    call layout%evaluate(gauss, x_then_z, table, threads=1)
    call small("each direction", worst([abs(table - reshape([2, 1, 5, 4], [2, 2]))]))
    call layout%evaluate(gauss, x_then_z, pairs, paired=.true.)
    call small("paired directions", worst([abs(pairs - [2, 4])]))

    call other%pyscf([1])
    call layout%convert(transpose(gauss), other, xyz, dim=2)
    call small("convert", worst([abs(one*xyz(2, :) - [5, 6, 4])]))
    call other%pyscf([0, 0, 0])
    call layout%convert(transpose(gauss), other, xyz, dim=2, stat=stat, errmsg=message)
    if (stat /= wigner_error_value .or. index(message, "truncate") == 0) error stop "a degree was lost"

    pose = reshape([0, 3, 0, 0, -2, 0, 0, 0, 0, 0, -4, 0, 5, 6, 7, 1], [4, 4])
    call nearest_rotation(pose, rotation)
    call small("nearest", worst([abs(rotation - reshape([0, 1, 0, -1, 0, 0, 0, 0, -1], [3, 3]))]))
    call nearest_rotation(pose(:3, :), rotation)
    call small("nearest of 3x4", abs(rotation(2, 1) - 1))
    call nearest_rotation(transpose(pose), rotation, stat=stat, errmsg=message)
    if (stat /= wigner_error_value .or. index(message, "transpose") == 0) error stop "a pose for row vectors"
  end subroutine

end program
