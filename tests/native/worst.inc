  ! The largest error. maxval would pass over NaN, and so let it pass.
  pure function worst(errors)
    real(kind(1d0)), intent(in) :: errors(:)
    real(kind(1d0)) :: worst
    worst = maxval(errors)
    if (.not. all(errors <= worst)) worst = sum(errors)
  end function
