! Holds the Fortran module to the absolute error budget of docs/precision.md, on the files of reference values.
program reference
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use wigner
  implicit none

  character(400) :: line
  real(dp) :: j, m, k, theta, exact
  real(dp), allocatable :: d(:, :)
  integer :: file, unit, status, side, start, passed = 0, failed = 0

  do file = 1, command_argument_count()
    call get_command_argument(file, line)
    open (newunit=unit, file=line, action="read", status="old")
    read (unit, *)
    do
      read (unit, "(a)", iostat=status) line
      if (status /= 0) exit
      start = 1
      call take_spin(j)
      call take_spin(m)
      call take_spin(k)
      read (line(start:), *) theta, exact
      call check(small_d(j, m, k, theta))
      if (j > 50) cycle
      side = nint(2*j)
      allocate (d(0:side, 0:side))
      call small_d_matrix(j, theta, d)
      call check(d(nint(j + m), nint(j + k)))
      deallocate (d)
    end do
    close (unit)
  end do
  print '("fortran-reference: ", i0, " passed, ", i0, " failed")', passed, failed
  if (failed > 0 .or. passed < 2000) error stop

contains

  ! A list-directed read would stop at the slash of 1/2.
  subroutine take_spin(x)
    real(dp), intent(out) :: x
    integer :: last
    last = start + index(line(start:), ",") - 2
    read (line(start:last), *) x
    if (index(line(start:last), "/") > 0) x = x/2
    start = last + 2
  end subroutine

  subroutine check(found)
    real(dp), intent(in) :: found
    if (abs(found - exact) <= epsilon(j)*max(10.0_dp, 2.5_dp*sqrt(j))) then
      passed = passed + 1
    else
      failed = failed + 1
      print *, trim(line), " gave ", found
    end if
  end subroutine

end program
