! One value of d from Fortran, beside the log-factorial sum that nuclear codes carry. `benches/fortran` runs this.
! Each call has a new angle, and the calls go through every m and k.
module own_routine
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none
  real(dp) :: log_factorial(0:300)

contains

  ! Wigner's sum: the first term from logarithms and powers, and each of the others from the one before.
  real(dp) function by_ratios(j2, m2, k2, theta) result(d)
    integer, intent(in) :: j2, m2, k2
    real(dp), intent(in) :: theta
    real(dp) :: c, s, term
    integer :: n, first, a, b, gap

    a = (j2 - m2)/2
    b = (j2 + k2)/2
    gap = (m2 - k2)/2
    first = max(0, -gap)
    c = cos(theta/2)
    s = sin(theta/2)
    term = exp(log_norm(j2, a, b) - log_below(a, b, gap, first))*c**(a + b - 2*first)*(-s)**(gap + 2*first)*(-1)**first
    d = term
    do n = first + 1, min(a, b)
      term = -term*(s/c)**2*((a - n + 1)*(b - n + 1))/(n*(n + gap))
      d = d + term
    end do
  end function

  ! The same with every term from logarithms and powers, as most codes have it.
  real(dp) function by_logarithms(j2, m2, k2, theta) result(d)
    integer, intent(in) :: j2, m2, k2
    real(dp), intent(in) :: theta
    real(dp) :: c, s, norm
    integer :: n, a, b, gap

    a = (j2 - m2)/2
    b = (j2 + k2)/2
    gap = (m2 - k2)/2
    c = cos(theta/2)
    s = sin(theta/2)
    norm = log_norm(j2, a, b)
    d = 0
    do n = max(0, -gap), min(a, b)
      d = d + (-1)**n*exp(norm - log_below(a, b, gap, n))*c**(a + b - 2*n)*(-s)**(gap + 2*n)
    end do
  end function

  pure real(dp) function log_norm(j2, a, b)
    integer, intent(in) :: j2, a, b
    log_norm = (log_factorial(a) + log_factorial(j2 - a) + log_factorial(b) + log_factorial(j2 - b))/2
  end function

  pure real(dp) function log_below(a, b, gap, n)
    integer, intent(in) :: a, b, gap, n
    log_below = log_factorial(a - n) + log_factorial(b - n) + log_factorial(n + gap) + log_factorial(n)
  end function

end module

program one_value
  use, intrinsic :: iso_fortran_env, only: int64
  use own_routine
  use wigner
  implicit none

  integer, parameter :: spins(*) = [2, 20, 128, 129], calls = 100000, rounds = 15
  real(dp) :: angles(calls), found(calls, 3), exact(calls), best(3)
  character(*), parameter :: peers(2:3) = [character(24) :: "a sum by logarithms", "a sum by ratios"]
  integer :: m(calls), k(calls), i, spin, j2, round, way
  integer(int64) :: start, finish, rate

  log_factorial = log_gamma([(i + 1.0_dp, i=0, 300)])
  call random_init(repeatable=.true., image_distinct=.false.)
  call random_number(angles)
  angles = acos(-1.0_dp)*angles
  do spin = 1, size(spins)
    j2 = 2*spins(spin)
    m = [(2*mod(i/(j2 + 1), j2 + 1) - j2, i=1, calls)]
    k = [(2*mod(i, j2 + 1) - j2, i=1, calls)]
    best = huge(best)
    do round = 1, rounds
      do way = 1, 3
        call system_clock(start, rate)
        do i = 1, calls
          select case (way)
          case (1)
            found(i, way) = small_d_twice(j2, m(i), k(i), angles(i))
          case (2)
            found(i, way) = by_logarithms(j2, m(i), k(i), angles(i))
          case (3)
            found(i, way) = by_ratios(j2, m(i), k(i), angles(i))
          end select
        end do
        call system_clock(finish)
        best(way) = min(best(way), 1e9_dp*real(finish - start, dp)/real(rate, dp)/calls)
      end do
    end do
    exact = small_d_twice(j2, m, k, angles, rounded=.true.)
    do way = 2, 3
      print '("| one d from Fortran, j = ", i0, " | ", i0, " ns | ", a, " |", f5.2, "x |", es8.1, ",", es8.1, " |")', &
        spins(spin), nint(best(1)), trim(peers(way)), best(way)/best(1), &
        worst([abs(found(:, 1) - exact)]), worst([abs(found(:, way) - exact)])
    end do
  end do

contains

  include "../tests/native/worst.inc"
end program
