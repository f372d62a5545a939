! Wigner rotation matrices: D^j_mk = exp(-i m phi) d^j_mk(theta) exp(-i k psi), for active z-y-z rotations
! with Condon-Shortley phases. Programs use this module alone.
!
! Quantum numbers are integers or reals; only names with "twice" take doubled ones. Arrays may have any
! lower bounds, and may be sections. Plans are plain values, which may be copied in any way.
! Without stat, an error stops the program with its message.
module wigner
  use wigner_base, only: wigner_error_value, wigner_error_pointer, wigner_error_length, wigner_error_limit, &
      wigner_error_internal
  use wigner_values
  use wigner_matrices
  use wigner_sums
  use wigner_layouts
  use wigner_transform
  use wigner_projection
  implicit none
  public
end module
