! Coupling coefficients, against their closed forms.
program coupling
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use wigner_coupling
  implicit none
  real(dp) :: errors(6)

  errors(1:2) = three_j(1, 1, 2, [1, 0], [-1, 0], 0) - sqrt([1/30.0_dp, 2/15.0_dp])
  errors(3) = clebsch_gordan(1.0, 0.0, 0.5, 0.5, 0.5, 0.5) + sqrt(1/3.0_dp)
  errors(4) = six_j_twice(1, 1, 2, 1, 1, 0) - 0.5_dp
  errors(5) = nine_j_twice(2, 2, 2, 2, 2, 2, 2, 2, 0) - 1/18.0_dp
  errors(6) = gaunt(1, 1, 0, 1, -1, 0) + 0.5_dp/sqrt(acos(-1.0_dp))
  if (.not. all(abs(errors) < 1e-15_dp)) error stop "a coupling coefficient is wrong"
  print '(a)', "coupling in fortran: passed"
end program
