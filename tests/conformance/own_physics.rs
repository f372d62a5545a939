//! Small programs as a physicist writes them, in any precision, against closed forms.

use wigner_big_d::*;

use crate::errors::assert_refused;
use crate::support::*;

/// Each program gives how far it is from its closed form.
macro_rules! in_every_type {
    ($($test:ident: $program:ident within $units:literal;)*) => {$(
        #[test]
        fn $test() -> Result<()> {
            assert_small($program::<f32>()?, $units);
            assert_small($program::<f64>()?, $units);
            assert_small($program::<Dd>()?, $units);
            #[cfg(feature = "rug")]
            assert_small($program::<Mp<200>>()?, $units);
            Ok(())
        }
    )*};
}

in_every_type! {
    d_is_unitary: unitarity within 20;
    the_trace_of_d_is_the_character: character within 20;
    d_turns_j_z_into_j_x: turned_operator within 40;
    a_spin_in_a_rotating_field_follows_rabi: rabi within 10;
    a_coherent_state_has_a_binomial_entropy: entropy within 40;
    a_closed_path_gives_half_its_solid_angle: berry_phase within 20;
    a_thermal_spin_follows_brillouin: brillouin within 20;
    a_product_of_d_is_the_clebsch_gordan_series: coupled_product within 20;
    projected_weights_add_up_to_one: projected_weights within 40;
}

#[track_caller]
fn assert_small<T: Scalar>(error: T, units: i64) {
    assert!(error.abs() <= T::unit() * T::from_integer(units), "off by {error:e}, in {} bits", T::PRECISION);
}

fn number<T: Real>(n: i64) -> T {
    T::from_integer(n)
}

/// The sum of the sizes of the entries, over the side. Unlike the largest, it is NaN if any entry is.
fn size<T: Scalar>(matrix: &Matrix<Complex<T>>) -> T {
    matrix.iter().map(|z| z.norm()).sum::<T>() / number::<T>(matrix.dimension() as i64)
}

fn unitarity<T: Scalar>() -> Result<T> {
    let d = big_d_matrix(3.5, &Rotation::from_euler(parse_angle::<T>("0.3")?, number(1), number(2))?)?;
    Ok(size(&(&(&d.adjoint() * &d) - &Matrix::identity(d.spin())?)))
}

fn character<T: Scalar>() -> Result<T> {
    let d = big_d_matrix(3, &Rotation::from_axis_angle([1, 2, 3].map(number), number::<T>(2))?)?;
    Ok((d.trace() - number::<T>(7).sin() / T::one().sin()).norm())
}

fn turned_operator<T: Scalar>() -> Result<T> {
    let j = Spin::new(1.5)?;
    let j_z = Matrix::from_fn(j, |m, k| if m == k { m.to_real() } else { T::zero() })?;
    let raising = Matrix::from_fn(j, |m, k| match m == k + 1 {
        true => ((j - k).to_real::<T>() * (1 + j + k).to_real::<T>()).sqrt(),
        false => T::zero(),
    })?;
    let j_x = (raising.transpose() + raising).map(|entry| entry.clone() / number::<T>(2));
    let d = small_d_matrix(j, parse_angle::<T>("90deg")?)?;
    Ok(size(&(&(&d * &j_z) * &d.adjoint() + -j_x).map(|entry| entry.into())))
}

fn rabi<T: Scalar>() -> Result<T> {
    let (drive, detuning) = (T::from_f64(0.75), T::from_f64(0.5));
    let frequency = drive.hypot(detuning.clone());
    let evolution = Rotation::from_axis_angle([drive.clone(), T::zero(), detuning], frequency.clone())?;
    let state = big_d_matrix(0.5, &evolution)?.apply(&[T::one().into(), Complex::from(T::zero())])?;
    Ok(state[1].norm_sqr() - (drive / &frequency * (frequency / number::<T>(2)).sin()).powi(2))
}

fn entropy<T: Scalar>() -> Result<T> {
    let d = small_d_matrix(1, T::zero().acos())?;
    let chances = d.spin().indices().map(|m| d[(m, 1)].powi(2));
    Ok(chances.map(|p| -p.ln() * p).sum::<T>() - number::<T>(2).powf(T::from_f64(1.5)).ln())
}

fn berry_phase<T: Scalar>() -> Result<T> {
    // From z to x to y: an eighth of the sphere.
    let right = T::one().asin();
    let state = |phi: &T, theta: &T| {
        let d = big_d_matrix(0.5, &Rotation::from_euler(phi.clone(), theta.clone(), T::zero())?)?;
        Ok::<_, Error>([d[(-0.5, 0.5)].clone(), d[(0.5, 0.5)].clone()])
    };
    let path = [state(&T::zero(), &T::zero())?, state(&T::zero(), &right)?, state(&right, &right)?];
    let overlap =
        |i: usize| path[i].iter().zip(&path[(i + 1) % 3]).map(|(a, b)| a.conj() * b).sum::<Complex<T>>();
    let product: Complex<T> = (0..3).map(overlap).product();
    let phase = T::one().atan();
    Ok((product.arg() - &phase).abs()
        + ((product.ln().exp() / product.norm()).sqrt() - (phase / number::<T>(2)).cis()).norm())
}

fn brillouin<T: Scalar>() -> Result<T> {
    let j = Spin::new(2.5)?;
    let weight = |m: HalfInt| (m.to_real::<T>() * number::<T>(2)).exp();
    let mean =
        j.indices().map(|m| weight(m) * m.to_real::<T>()).sum::<T>() / j.indices().map(weight).sum::<T>();
    Ok(mean - number::<T>(3) / number::<T>(6).tanh() + T::one().cosh() / T::one().sinh() / number::<T>(2))
}

fn coupled_product<T: Scalar>() -> Result<T> {
    let (a, b, theta) = (HalfInt::new(2)?, HalfInt::new(1.5)?, T::from_f64(0.75).atan2(-T::one()));
    let (mut j, mut sum) = ((b - a).abs(), T::zero());
    let (m, k) = (b - 1, 1 - b);
    while j <= a + b {
        let coupling = |m| clebsch_gordan::<T>([a, a - 2], [b, m], [j, m]);
        sum += coupling(m)? * coupling(k)? * small_d(j, m, k, theta.clone())?;
        j = j + 1;
    }
    Ok(sum - small_d(a, 0, 0, theta.clone())? * small_d(b, m, k, theta)?)
}

fn projected_weights<T: Scalar>() -> Result<T> {
    let tilted = |theta: T| Ok(small_d(1.5, 0.5, 0.5, theta)?.powi(2));
    let axial = AxialProjector::<T>::new(3, 3, 1, 1)?.try_project(tilted)?;
    let entry = |phi, theta, psi| big_d(1, 1, 0, &Rotation::from_euler(phi, theta, psi)?);
    let triaxial = TriaxialProjector::<T>::new(1, 1)?.try_project(entry)?;
    Ok((axial.into_iter().sum::<Complex<T>>() - T::one()).norm()
        + (triaxial[1][(1, 0)].clone() - T::one()).norm())
}

/// Named types have operators on references, which a generic type cannot promise.
macro_rules! with_references {
    ($T:ty) => {{
        let (a, b) = ([1, 2, 3].map(<$T>::from), [4, 5, 6].map(<$T>::from));
        let dot: $T = a.iter().zip(&b).map(|(a, b)| a * b).sum();
        let mixed: $T = a.iter().map(|a| -a / 2.0 + 3.0 * a - (a - <$T>::from(1))).sum();
        assert_eq!([dot, mixed, a.iter().product()], [32, 12, 6].map(<$T>::from));
        let doubled: Vec<_> = a.iter().map(|a| a * Complex::new(<$T>::from(1), <$T>::from(-2))).collect();
        assert_eq!(doubled[2], Complex::new(<$T>::from(3), <$T>::from(-6)));
        assert_eq!(num_traits::signum(-&b[0]), <$T>::from(-1));
    }};
}

#[test]
fn a_dot_product_needs_no_clones() {
    with_references!(Dd);
    #[cfg(feature = "rug")]
    with_references!(Mp<200>);
}

#[test]
fn bad_input_is_refused() -> Result<()> {
    let (small, large) = (Matrix::<f64>::identity(0.5)?, Matrix::identity(1)?);
    assert_refused(small.try_add(&large), &["j = 1/2", "j = 1 ", "no sum"]);
    assert_refused(small.try_sub(&large), &["no difference"]);
    assert_refused(small.apply(&[1.0; 3]), &["the state has 3", "must have 2"]);
    assert_refused(Matrix::<f64>::identity(1_000_000), &["16 GiB"]);
    assert_refused(HalfInt::new(spin(1) + u64::MAX - 7), &["past the limit"]);
    assert_refused(HalfInt::new(half(1) - i32::MIN / 2), &["past the limit"]);
    let failing = |theta| small_d(1, 2, 0, theta);
    assert_refused(AxialProjector::<f64>::new(2, 2, 0, 0)?.try_project(failing), &["m = 2"]);
    assert_refused(
        TriaxialProjector::<f64>::new(1, 1)?.try_project(|_, theta, _| failing(theta)),
        &["m = 2"],
    );
    #[cfg(feature = "rug")]
    assert_refused(with_precision!(4097_usize, T => T::PRECISION), &["4097 bits", "to 4096"]);
    Ok(())
}
