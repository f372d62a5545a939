! Projects a tilted Slater determinant of three particles in a j = 7/2 shell onto good angular momentum.
! Each MPI rank evaluates the kernel on its own share of the mesh, and the parts are summed.
!     mpifort triaxial_mpi.f90 $(pkg-config --cflags --libs wigner-fortran) && mpirun -n 2 ./a.out
program triaxial_mpi
  use, intrinsic :: iso_fortran_env, only: real64
  use mpi_f08
  use wigner
  implicit none

  real, parameter :: j = 3.5, j_max = 7.5
  ! m = -1/2, 1/2 and 3/2, counted from m = -j.
  integer, parameter :: occupied(3) = [4, 5, 6]

  type(triaxial_projector) :: projector
  real(real64), allocatable :: points(:, :)
  integer, allocatable :: share(:)
  complex(real64), allocatable :: kernel(:)
  complex(real64) :: d(8, 8), orbitals(8, 3), parts(16, 16, 8)
  integer :: rank, ranks, i, k

  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks)

  ! The tilt changes no weight, but makes the kernel depend on all three angles.
  call big_d_matrix(j, 0.3_real64, 1.1_real64, 0.7_real64, d)
  orbitals = d(:, occupied)

  call projector%init(j_max, highest_spin=j_max)
  call projector%points(points)
  allocate (share, source=[(i, i=rank + 1, size(points, 2), ranks)])
  allocate (kernel(size(share)))
  do i = 1, size(share)
    call big_d_matrix(j, points(1, share(i)), points(2, share(i)), points(3, share(i)), d)
    kernel(i) = determinant(matmul(conjg(transpose(orbitals)), matmul(d, orbitals)))
  end do

  call projector%project(kernel, parts, share)
  call MPI_Allreduce(MPI_IN_PLACE, parts, size(parts), MPI_DOUBLE_COMPLEX, MPI_SUM, MPI_COMM_WORLD)

  if (rank == 0) then
    do i = 1, size(parts, 3)
      print '("J = ", i2, "/2: ", f18.15)', 2*i - 1, real(sum([(parts(k, k, i), k=1, size(parts, 1))]))
    end do
  end if
  call MPI_Finalize()

contains

  pure complex(real64) function determinant(a)
    complex(real64), intent(in) :: a(3, 3)
    determinant = sum(a(:, 1)*(a([2, 3, 1], 2)*a([3, 1, 2], 3) - a([3, 1, 2], 2)*a([2, 3, 1], 3)))
  end function

end program
