! Every part of the Fortran module against closed forms, and with bad input.
program interface_tests
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan
  use wigner
  implicit none

  real(dp), parameter :: pi = acos(-1.0_dp), phi = 0.3_dp, theta = 1.1_dp, psi = 0.7_dp
  complex(dp), parameter :: i_ = (0, 1)
  integer :: passed = 0, failed = 0, stat
  character(200) :: message

  call get_command_argument(1, message)
  if (message == "stop") print *, small_d(1, 2, 0, theta)
  call check("NaN is no small error", .not. worst([0.0_dp, ieee_value(pi, ieee_quiet_nan), 0.0_dp]) < 1)
  call values()
  call matrices()
  call plans()
  call rotating()
  call sums()
  call transform()
  call projection()
  call bad_input()
  print '("fortran: ", i0, " passed, ", i0, " failed")', passed, failed
  if (failed > 0) error stop

contains

  include "worst.inc"

  subroutine check(what, good)
    character(*), intent(in) :: what
    logical, intent(in) :: good
    if (good) then
      passed = passed + 1
    else
      failed = failed + 1
      print *, "failed: ", what
    end if
  end subroutine

  subroutine small(what, error)
    character(*), intent(in) :: what
    real(dp), intent(in) :: error
    call check(what, abs(error) < 1e-14_dp)
  end subroutine

  subroutine refused(code, words)
    integer(kind(wigner_error_value)), intent(in) :: code
    character(*), intent(in) :: words
    call check(words // " in " // trim(message), stat == code .and. index(message, words) > 0)
  end subroutine

  ! D^1, written out.
  pure function vector_matrix(a, b, c) result(d)
    real(dp), intent(in) :: a, b, c
    complex(dp) :: d(-1:1, -1:1)
    real(dp) :: s
    integer :: m
    s = sin(b)/sqrt(2.0_dp)
    d(-1, :) = [cos(b/2)**2, s, sin(b/2)**2]
    d(0, :) = [-s, cos(b), s]
    d(1, :) = [sin(b/2)**2, -s, cos(b/2)**2]
    do m = -1, 1
      d(m, :) = d(m, :)*exp(-i_*(m*a + [-1, 0, 1]*c))
    end do
  end function

  subroutine values()
    character(*), parameter :: methods(5) = [character(15) :: "jacobi", "jacobi-plain", "jacobi-explicit", &
        "wigner", "fourier"]
    complex(dp) :: exact(-1:1, -1:1), z(2)
    real(dp) :: angles(6), d(0:2), padded(6)
    integer :: i

    exact = vector_matrix(phi, theta, psi)
    call small("default reals", small_d(0.5, 0.5, -0.5, theta) + sin(theta/2))
    call small("doubles", small_d(0.5_dp, -0.5_dp, 0.5_dp, theta) - sin(theta/2))
    call small("doubled", small_d_twice(1, 1, -1, theta) + sin(theta/2))
    call check("single", abs(small_d(1.0, 0.0, 0.0, 1.0) - cos(1.0)) < 2e-7 .and. abs(big_d_twice(2, 2, 2, &
        0.25, 0.0, 0.75) - exp((0, -1))) < 2e-7)
    call small("elemental", worst([abs(big_d(1, [-1, 0, 1], 1, phi, theta, psi) - exact(:, 1))]))
    call small("methods", worst([abs(small_d(1, 0, 0, theta, method=methods) - cos(theta))]))
    call small("rounded", abs(big_d(1.0, 1.0, 0.0, phi, theta, psi, rounded=.true.) - exact(1, 0)))
    call check("zero outside", all(abs(small_d([0.5, 1.5], 1.5, 0.5, 1.0_dp, &
        zero_outside=.true.) - [0.0_dp, -0.639525_dp]) < 1e-6))
    call small("derivative", small_d_derivative(1, 0, 0, theta, 1) + sin(theta))

    angles = [(0.5_dp*i, i=1, 6)]
    padded = 7
    call small_d_values(1, 0, 0, angles(::2), padded(6:1:-2))
    call small("sections", worst([abs(padded - [7.0_dp, cos(2.5_dp), 7.0_dp, cos(1.5_dp), 7.0_dp, &
        cos(0.5_dp)])]))
    call big_d_values(1, 1, -1, reshape([0.0_dp, 0.0_dp, 0.0_dp, phi, theta, psi], [3, 2]), z)
    call small("values of D", worst([abs(z - [(0.0_dp, 0.0_dp), exact(1, -1)])]))
    call small_d_range(2, 0, 0, theta, d)
    call small("range", d(2) - 1.5_dp*cos(theta)**2 + 0.5_dp)
  end subroutine

  subroutine matrices()
    complex(dp) :: exact(-1:1, -1:1), d(-1:1, -1:1), wide(-2:2, -2:2), all_d(-2:2, -2:2, 0:2), turns(-1:1, &
        -1:1, 3)
    complex :: single(3, 3)
    real(dp) :: real_d(-1:1, -1:1), halves(4, 4, 2)
    type(cross_check_report) :: report

    exact = vector_matrix(phi, theta, psi)
    call big_d_matrix(1, phi, theta, psi, d)
    call small("D(m, k)", worst([abs(d - exact)]))
    call check("it is unsymmetric", worst([abs(d - transpose(exact))]) > 1)
    call small_d_matrix(1.0, theta, real_d, method="wigner")
    call small("d(m, k)", real_d(1, 0) + sin(theta)/sqrt(2.0_dp))
    call big_d_matrix(1, 0.3, 1.1, 0.7, single)
    call check("single matrix", worst([abs(cmplx(single, kind=dp) - exact)]) < 1e-6)
    wide = 7
    call big_d_matrix(1, phi, theta, psi, wide(-1:1, -1:1), rounded=.true.)
    call small("a section", worst([abs(wide(-1:1, -1:1) - exact)]) + abs(wide(2, 0) - 7))
    call big_d_matrices(2, phi, theta, psi, all_d)
    call small("all D", worst([abs(all_d(-1:1, -1:1, 1) - exact)]) + abs(all_d(0, 0, &
        0) - 1) + sum(abs(all_d(2, :, :1))))
    call small_d_matrices(1.5, theta, halves)
    call small("all d", halves(3, 2, 1) + sin(theta/2))
    call small_d_derivative_matrix(1, theta, 1, real_d)
    call small("slopes", real_d(1, 0) + cos(theta)/sqrt(2.0_dp))
    call big_d_derivative_matrices(1, phi, theta, psi, turns)
    call small("generators", abs(turns(1, 0, 3) + i_*exact(1, 0)))
    call cross_check(30, 1.5_dp, report, method="wigner")
    call check("Wigner's sum fails", report%within_budget == 0 .and. report%max_error > 1e-10)
    call cross_check(30, 1.5, report)
    call check("the default holds", report%within_budget == 1)
  end subroutine

  ! valgrind sees whether each plan is freed exactly once.
  subroutine plans()
    type(wigner_plan) :: copy
    type(wigner_plan), allocatable :: several(:)
    complex(dp) :: d(3, 3)
    real(dp) :: errors(40), one(1)
    integer :: i

    block
      type(wigner_plan) :: plan
      call plan%init(5)
      call plan%init(1)
      copy = plan
    end block
    !$omp parallel do private(d) num_threads(3)
    do i = 1, size(errors)
      call copy%big_d_matrix(phi, 0.1_dp*i, psi, d)
      errors(i) = worst([abs(d - vector_matrix(phi, 0.1_dp*i, psi))])
    end do
    call small("a plan shared among threads", worst([errors]))
    allocate (several(2))
    several = copy
    call copy%free()
    call several(2)%small_d_values(0, 0, [theta], one)
    call small("a copy outlives its source", one(1) - cos(theta))
    call copy%big_d_matrix(phi, theta, psi, d, stat, message)
    call refused(wigner_error_pointer, "set up first")
  end subroutine

  subroutine rotating()
    type(wigner_layout) :: layout
    real :: sound(6, 0:3), turned(6, 0:3)
    real(dp) :: xyz(3, 2), out(3, 2), cycle(3, 3), cilm(2, 3, 3), rotated(2, 3, 3)
    complex(dp) :: state(3), exact(3, 3)

    call layout%ambix(1)
    sound = 0
    sound(:, 3) = [1, 2, 3, 4, 5, 6]
    turned = 7
    call layout%rotate(sound(::2, :), turned(2::2, :), euler=[pi/2, 0.0_dp, 0.0_dp], dim=2)
    call check("X moves to Y, in sections", all(abs(turned(:, 1) - [7, 1, 7, 3, 7, 5]) < 1e-6))
    call layout%rotate(sound, turned, euler=[pi/2, 0.0_dp, 0.0_dp], stat=stat, errmsg=message)
    call refused(wigner_error_length, "(6, 4), but must have (4, 4)")
    call layout%rotate(sound, turned, dim=2, stat=stat, errmsg=message)
    call refused(wigner_error_value, "no rotation")

    call layout%pyscf([1])
    xyz = reshape([1, 2, 3, 4, 5, 6], [3, 2])
    cycle = reshape([0, 1, 0, 0, 0, 1, 1, 0, 0], [3, 3])
    call layout%rotate(xyz, out, matrix=cycle)
    call small("matrix(row, column)", worst([abs(out - matmul(cycle, xyz))]))
    call layout%rotate(xyz, out, quaternion=real(reshape([1, 0, 0, 0, 0, 1, 0, 0], [4, 2]), dp))
    call small("a rotation for each vector", worst([abs(out - reshape([1, 2, 3, 4, -5, -6], [3, 2]))]))

    call layout%shtools(2)
    cilm = 0
    cilm(1, 2, 1) = 1
    call layout%rotate(cilm, rotated, euler=[pi/2, pi/2, 0.0_dp])
    call small("C10 becomes S11", abs(rotated(2, 2, 2) - 1) + sum(abs(rotated)) - 1)

    call layout%from_entries([2, 2, 2], [2, 0, -2], "complex")
    exact = vector_matrix(phi, theta, psi)
    call layout%rotate(cmplx([1, 0, 0], kind=dp), state, euler=[phi, theta, psi])
    call small("entries in any order", worst([abs(state - exact(3:1:-1, 3))]))
  end subroutine

  subroutine sums()
    real(dp) :: nodes(3), weights(3), moments(0:2)
    complex(dp) :: series(2)

    call gauss_legendre(nodes, weights)
    call small_d_moments(weights*nodes**2, 2, 0, 0, acos(nodes), moments)
    call small("moments", worst([abs(moments - [2/3.0_dp, 0.0_dp, 4/15.0_dp])]))
    call small_d_series([i_], 0.5, -0.5, [theta, psi], series)
    call small("series", worst([abs(series + i_*sin([theta, psi]/2))]))
  end subroutine

  subroutine transform()
    type(so3_transform) :: so3
    real(dp), allocatable :: azimuths(:), rings(:), weights(:)
    complex(dp) :: c(-1:1, -1:1, 0:1), back(-1:1, -1:1, 0:1), grid(3, 2, 3)
    real(dp) :: real_grid(3, 2, 3)
    integer :: i

    call so3%init(1)
    call so3%mesh(azimuths, rings, weights)
    c = 0
    c(0, 0, 0) = 2
    c(:, :, 1) = reshape([(cmplx(i, i*i, dp)/50, i=1, 9)], [3, 3])
    call so3%synthesis(c, grid)
    call small("values(phi, theta, psi)", abs(grid(2, 1, 3) - 2 - sum(c(:, :, 1)*vector_matrix(azimuths(2), &
        rings(1), azimuths(3)))))
    call so3%analysis(grid, back)
    call small("round trip", worst([abs(back - c)]))
    call so3%synthesis(c, real_grid)
    call small("real part", worst([abs(real_grid - real(grid))]))
    call so3%analysis(real_grid, back)
    call small("real mean", abs(back(0, 0, 0) - 2) + 9*sum(weights)/(8*pi**2) - 1)
  end subroutine

  subroutine projection()
    type(axial_projector) :: axial
    type(triaxial_projector) :: triaxial
    real(dp), allocatable :: rings(:), points(:, :)
    complex(dp), allocatable :: kernels(:, :)
    complex(dp) :: parts(-1:1, -1:1, 0:1, 2), total(-1:1, -1:1, 0:1, 2), even(-2:2, -2:2, 0:2), d(-1:1, -1:1)
    real(dp) :: weights(0:2)
    integer :: i, n

    call axial%init(2, 2)
    call axial%points(rings)
    call axial%project(cos(rings)**2, weights)
    call small("axial", worst([abs(weights - [1, 0, 2]/3.0_dp)]))
    call axial%on_mesh(2, [1, 3, 5]*pi/12, symmetry="d2")
    call axial%project(cos([1, 3, 5]*pi/12)**2, weights)
    call small("axial mesh", worst([abs(weights - [1, 0, 2]/3.0_dp)]))

    call triaxial%on_mesh(1, [1, 3, 5]*pi/3, [1, 3, 5]*pi/6, [1, 3, 5, 7]*pi/4, psi_weights=[1, 1, 1, &
        1]*pi/2, highest_spin=1)
    call triaxial%points(points)
    n = size(points, 2)
    allocate (kernels(n, 2))
    do i = 1, n
      d = vector_matrix(points(1, i), points(2, i), points(3, i))
      kernels(i, :) = [d(1, 0), 2*d(-1, 1) + 3]
    end do
    call triaxial%project(kernels(1::2, :), total, [(i, i=1, n, 2)])
    call triaxial%project(kernels(2::2, :), parts, [(i, i=2, n, 2)])
    total = total + parts
    call small("stacks and shares", abs(total(1, 0, 1, 1) - 1) + abs(total(-1, 1, 1, 2) - 2) + abs(total(0, &
        0, 0, 2) - 3) + abs(total(0, 1, 1, 1)))
    call triaxial%project(kernels(:0, :), parts, [(i, i=n + 1, n)])
    call small("an empty share", worst([abs(parts)]))
    call triaxial%project(kernels(:1, :), parts, [0], stat, message)
    call refused(wigner_error_value, "the point 0")

    call triaxial%init(2, 2, symmetry="d2")
    call triaxial%points(points)
    call triaxial%project(cos(points(2, :))**2, even)
    call small("d2", abs(even(0, 0, 2) - 2/3.0_dp))
  end subroutine

  subroutine bad_input()
    real(dp) :: d(3, 3)
    d = 7
    call small_d_matrix(2, theta, d, stat=stat, errmsg=message)
    call refused(wigner_error_length, "(3, 3), but must have (5, 5)")
    call small_d_matrix(0.3, theta, d, stat=stat, errmsg=message)
    call refused(wigner_error_value, "j = 0.3")
    call small_d_matrix(-1, theta, d, stat=stat, errmsg=message)
    call refused(wigner_error_value, "negative")
    call small_d_matrix(1, ieee_value(theta, ieee_quiet_nan), d, stat=stat, errmsg=message)
    call refused(wigner_error_value, "theta = NaN")
    call small_d_matrix(1, theta, d, method="jacoby", stat=stat, errmsg=message)
    call refused(wigner_error_value, "jacoby")
    call small_d_values(1, 0.5, 0, d(:, 1), d(2, :), stat=stat, errmsg=message)
    call refused(wigner_error_value, "m = 1/2")
    call small("the output is left alone", worst([abs(d - 7)]))
    call small_d_matrix(1, theta, d, stat=stat)
    call check("stat is cleared", stat == 0)
  end subroutine

end program
