! real128, against closed forms in the compiler's own arithmetic.
program digits
  use, intrinsic :: iso_fortran_env, only: qp => real128
  use wigner
  implicit none

  real(qp), parameter :: phi = 0.3_qp, theta = 1.1_qp, psi = 0.7_qp, tolerance = 1e-30_qp
  real(qp) :: d(-1:1, -1:1), errors(6)
  complex(qp) :: big(-1:1, -1:1), exact

  exact = -sin(theta)/sqrt(2.0_qp)*exp(cmplx(0, -phi, qp))
  call small_d_matrix(1, theta, d)
  call big_d_matrix(1, phi, theta, psi, big)
  errors(1) = small_d(20, 20, 20, theta) - cos(theta/2)**40
  errors(2) = small_d_twice(1, 1, -1, theta) + sin(theta/2)
  errors(3) = abs(big_d(1.0, 1.0, 0.0, phi, theta, psi) - exact)
  errors(4) = d(1, 0) + sin(theta)/sqrt(2.0_qp)
  errors(5) = abs(big(1, 0) - exact)
  errors(6) = d(0, 0) - cos(theta)
  if (.not. all(abs(errors) < tolerance)) error stop "real128 has lost digits"
  if (.not. abs(small_d(1, 0, 0, 1.1) - cos(1.1)) <= 1e-6) error stop "integers with a default real"
  print '(a)', "thirty digits in fortran: passed"
end program
