! Coupling coefficients, against their closed forms.
program coupling
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use wigner_coupling
  implicit none
  real(dp) :: errors(11), lowest
  real(dp), allocatable :: row(:)
  integer :: twice_lowest, stat

  errors(1:2) = three_j(1, 1, 2, [1, 0], [-1, 0], 0) - sqrt([1/30.0_dp, 2/15.0_dp])
  errors(3) = clebsch_gordan(1.0, 0.0, 0.5, 0.5, 0.5, 0.5) + sqrt(1/3.0_dp)
  errors(4) = six_j_twice(1, 1, 2, 1, 1, 0) - 0.5_dp
  errors(5) = nine_j_twice(2, 2, 2, 2, 2, 2, 2, 2, 0) - 1/18.0_dp
  errors(6) = gaunt(1, 1, 0, 1, -1, 0) + 0.5_dp/sqrt(acos(-1.0_dp))
  errors(7:8) = three_j(0, 1, [-1, 1], 0, 0, 0, zero_outside=.true.) + [0.0_dp, sqrt(1/3.0_dp)]

  call three_j_range(1, 0.5, 0, 0.5, lowest, row)
  if (size(row) /= 2) error stop "a row has the wrong length"
  errors(9) = lowest - 0.5_dp
  errors(10) = 2*row(1)**2 + 4*row(2)**2 - 1
  call six_j_range_twice(2, 2, 2, 2, 2, twice_lowest, row)
  errors(11) = twice_lowest + row(2) - 1/6.0_dp
  call three_j_range(-1, 1, 0, 0, lowest, row, zero_outside=.true.)
  if (size(row) /= 0) error stop "a forbidden row is not empty"
  call three_j_range(-1, 1, 0, 0, lowest, row, stat=stat)
  if (stat == 0) error stop "a negative spin passed"
  if (.not. all(abs(errors) < 1e-15_dp)) error stop "a coupling coefficient is wrong"
  print '(a)', "coupling in fortran: passed"
end program
