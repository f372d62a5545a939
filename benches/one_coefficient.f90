! One Clebsch-Gordan coefficient from Fortran, beside Racah's sum over a table of factorials. `benches/fortran` runs this.
module own_coefficient
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none
  real(dp) :: f(0:60)

contains

  ! All six numbers are doubled.
  real(dp) function by_factorials(j1, m1, j2, m2, j, m) result(c)
    integer, intent(in) :: j1, m1, j2, m2, j, m
    integer :: z, a, p, q, r, s

    c = 0
    if (m1 + m2 /= m .or. j > j1 + j2 .or. j < abs(j1 - j2)) return
    a = (j1 + j2 - j)/2
    p = (j1 - m1)/2
    q = (j2 + m2)/2
    r = (j - j2 + m1)/2
    s = (j - j1 - m2)/2
    do z = max(0, -r, -s), min(a, p, q)
      c = c + (1 - 2*mod(z, 2))/(f(z)*f(a - z)*f(p - z)*f(q - z)*f(r + z)*f(s + z))
    end do
    c = c*sqrt((j + 1)*f(a)*f(j1 - a)*f(j2 - a)/f((j1 + j2 + j)/2 + 1) &
               *f(p)*f(j1 - p)*f(q)*f(j2 - q)*f((j + m)/2)*f((j - m)/2))
  end function

end module

program one_coefficient
  use, intrinsic :: iso_fortran_env, only: int64
  use own_coefficient
  use wigner_coupling
  implicit none

  integer, parameter :: most = 15, rounds = 15
  integer, allocatable :: n(:, :)
  integer :: j1, j2, j, m1, m2, i, count

  f = gamma([(i + 1.0_dp, i=0, 60)])
  allocate (n(6, 200000))
  count = 0
  do j1 = 0, most
    do j2 = 0, most
      do j = abs(j1 - j2), min(j1 + j2, most), 2
        do m1 = -j1, j1, 2
          do m2 = max(-j2, -j - m1), min(j2, j - m1), 2
            count = count + 1
            n(:, count) = [j1, m1, j2, m2, j, m1 + m2]
          end do
        end do
      end do
    end do
  end do
  call race("one Clebsch-Gordan coefficient from Fortran, j up to 15/2")
  n(6, :) = n(6, :) + 2
  call race("one that is zero, since m is not m1 + m2")

contains

  subroutine race(name)
    character(*), intent(in) :: name
    real(dp) :: found(count, 2), best(2)
    integer(int64) :: start, finish, rate
    integer :: round, way

    best = huge(best)
    do round = 1, rounds
      do way = 1, 2
        call system_clock(start, rate)
        do i = 1, count
          if (way == 1) then
            found(i, way) = clebsch_gordan_twice(n(1, i), n(2, i), n(3, i), n(4, i), n(5, i), n(6, i))
          else
            found(i, way) = by_factorials(n(1, i), n(2, i), n(3, i), n(4, i), n(5, i), n(6, i))
          end if
        end do
        call system_clock(finish)
        best(way) = min(best(way), 1e9_dp*real(finish - start, dp)/real(rate, dp)/count)
      end do
    end do
    if (.not. all(abs(found(:, 1) - found(:, 2)) < 1e-12_dp)) error stop "the sum disagrees with us"
    print '("| ", a, " | ", i0, " ns | a sum over factorials |", f5.2, "x | |")', name, nint(best(1)), best(2)/best(1)
  end subroutine
end program
