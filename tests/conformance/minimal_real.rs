//! Every algorithm on a `Real` that has only what the trait requires, and is not `Copy`.

use std::ops::*;

use num_traits::{Num, One, Zero};
use wigner_big_d::*;

use crate::closed_forms::check_closed_forms;
use crate::support::*;

#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub struct Boxed(Box<f64>);

fn boxed(x: f64) -> Boxed {
    Boxed(Box::new(x))
}

macro_rules! operators {
    ($($Op:ident $op:ident $Assign:ident $assign:ident),*) => {$(
        operators!(@with Boxed, $Op $op $Assign $assign);
        operators!(@with &Boxed, $Op $op $Assign $assign);
    )*};
    (@with $Other:ty, $Op:ident $op:ident $Assign:ident $assign:ident) => {
        impl $Op<$Other> for Boxed {
            type Output = Boxed;
            fn $op(self, other: $Other) -> Boxed {
                boxed((*self.0).$op(*other.0))
            }
        }
        impl $Assign<$Other> for Boxed {
            fn $assign(&mut self, other: $Other) {
                (*self.0).$assign(*other.0);
            }
        }
    };
}
operators!(Add add AddAssign add_assign, Sub sub SubAssign sub_assign, Mul mul MulAssign mul_assign);
operators!(Div div DivAssign div_assign, Rem rem RemAssign rem_assign);

impl Neg for Boxed {
    type Output = Self;
    fn neg(self) -> Self {
        boxed(-*self.0)
    }
}

impl Zero for Boxed {
    fn zero() -> Self {
        boxed(0.0)
    }
    fn is_zero(&self) -> bool {
        *self.0 == 0.0
    }
}

impl One for Boxed {
    fn one() -> Self {
        boxed(1.0)
    }
}

impl Num for Boxed {
    type FromStrRadixErr = ();
    fn from_str_radix(text: &str, radix: u32) -> Result<Self, ()> {
        f64::from_str_radix(text, radix).map(boxed).map_err(|_| ())
    }
}

impl Real for Boxed {
    type Wide = Self;
    const PRECISION: u32 = 53;
    const MIN_EXPONENT: i32 = -1022;

    fn from_f64(x: f64) -> Self {
        boxed(x)
    }
    fn to_f64(&self) -> f64 {
        *self.0
    }
    fn widen(&self) -> Self {
        self.clone()
    }
    fn narrow(wide: &Self) -> Self {
        wide.clone()
    }
    fn pi() -> Self {
        boxed(std::f64::consts::PI)
    }
    fn sqrt(&self) -> Self {
        boxed(f64::sqrt(*self.0))
    }
    fn sin_cos(&self) -> (Self, Self) {
        (boxed(self.0.sin()), boxed(self.0.cos()))
    }
    fn exponent(&self) -> Option<i64> {
        Real::exponent(&*self.0)
    }
    fn times_power_of_two(&self, exponent: i64) -> Self {
        boxed(self.0.times_power_of_two(exponent))
    }
}

#[test]
fn every_method_runs_on_it() {
    check_closed_forms::<Boxed>();
}

#[test]
fn it_meets_the_budget_of_a_type_with_no_wider_companion() {
    for theta in [0.0, 1e-30, 1e-5, 1.1, 3.1] {
        assert!(cross_check::<Boxed, Dd>(90.5, boxed(theta)).unwrap().within_budget());
        assert!(
            cross_check_value::<Boxed, Dd>(3000, 40, 38, boxed(theta), &Options::new())
                .unwrap()
                .within_budget()
        );
    }
}

fn everything_else<T: Real>() -> Result<Vec<Complex<T>>> {
    let real = T::from_f64;
    let turn = Rotation::from_axis_angle([1.0, 2.0, 3.0].map(real), parse_angle("40deg")?)?;
    let rotation =
        Rotation::from_matrix((turn * Rotation::from_euler(real(0.3), real(1.1), real(0.7))?).to_matrix())?;
    let reals: Vec<T> = (1..=16).map(|i| real(f64::from(i).recip())).collect();
    let state: Vec<Complex<T>> = reals.iter().map(Complex::from).collect();

    let mut complex = big_d_matrices(3.5, &rotation)?.pop().unwrap().into_vec();
    complex.push(big_d(3, 1, -2, &rotation)?);
    complex.extend(rotate(7.5, &state, &rotation)?);
    complex.extend(rotate_harmonics(3, &state, &rotation)?);
    complex.extend(rotate_alm(4, &state[1..], &rotation)?);
    complex.extend(big_d_derivative_matrices(1.5, &rotation)?.into_iter().flat_map(Matrix::into_vec));
    complex.extend(AxialProjector::new(4, 4, 1, 0)?.project(|theta: T| theta.sin_cos().0)?);
    let kernel = |phi: T, theta: T, _| phi.sin_cos().1 * theta.sin_cos().0;
    complex.extend(TriaxialProjector::new(2, 1)?.project(kernel)?.into_iter().flat_map(Matrix::into_vec));

    let mut more = small_d_range(20, 2, -3, real(2.0))?;
    more.extend(SmallDPlan::new(20)?.values(2, -3, &reals)?);
    more.extend(rotate_real_harmonics(3, &reals, &rotation, RealBasis::CondonShortley)?);
    more.extend(real_d_matrix(2, &rotation, RealBasis::default())?.into_vec());
    more.extend(small_d_derivative_matrix(2, real(0.4), 2)?.into_vec());
    more.extend(gauss_legendre::<T>(9)?.weights().iter().cloned());
    more.extend(rotation.to_euler());
    complex.extend(more.into_iter().map(Complex::from));
    Ok(complex)
}

#[test]
fn everything_else_runs_on_every_type() {
    let exact = everything_else::<Dd>().unwrap();
    assert_close(&everything_else::<Boxed>().unwrap(), &exact, 1e-13);
    assert_close(&everything_else::<f64>().unwrap(), &exact, 1e-14);
    assert_close(&everything_else::<f32>().unwrap(), &exact, 1e-5);
    #[cfg(feature = "rug")]
    assert_close(&exact, &everything_else::<Mp<200>>().unwrap(), 1e-29);
}

fn layouts_and_sums<T: Real>() -> Result<Vec<Complex<T>>> {
    let real = T::from_f64;
    let turn = |i: u32| Rotation::from_euler(real(0.25), real(f64::from(i) / 8.0), real(0.75));
    let rotations = (1..=20).map(turn).collect::<Result<Vec<_>>>()?;
    let reals: Vec<T> = (1..=180).map(|i| real(f64::from(i * i % 17) / 16.0)).collect();
    let layout = Layout::<T>::fuma(2)?;

    let mut more = layout.rotate(&reals, &[20, 9], 1, &rotations)?;
    more.extend(layout.rotate(&reals, &[9, 20], 0, &rotations[3])?);
    let found = layout.align(&reals[..9], &more[..9], &[9], 0, &Options::new())?;
    more.extend(found.to_matrix().into_iter().flatten());
    more.extend(small_d_series(&reals[..9], 0.5, -1.5, &reals[..5])?);
    more.extend(small_d_moments(&reals[..5], 6, 1, 2, &reals[5..10])?);

    let mut complex = spin_weighted_harmonics(0.5, 2.5, &reals[..2], &reals[2..4])?;
    let so3 = So3Transform::<T>::new(1.5)?;
    let values: Vec<Complex<T>> = so3.synthesis(&big_d_matrices(1.5, &rotations[5])?)?;
    complex.extend(so3.analysis(&values)?.into_iter().flat_map(Matrix::into_vec).chain(values));
    complex.extend(more.into_iter().map(Complex::from));
    Ok(complex)
}

#[test]
fn layouts_and_sums_run_on_every_type() {
    let exact = layouts_and_sums::<Dd>().unwrap();
    assert_close(&layouts_and_sums::<Boxed>().unwrap(), &exact, 1e-13);
    assert_close(&layouts_and_sums::<f64>().unwrap(), &exact, 1e-14);
    assert_close(&layouts_and_sums::<f32>().unwrap(), &exact, 1e-5);
    #[cfg(feature = "rug")]
    assert_close(&exact, &layouts_and_sums::<Mp<200>>().unwrap(), 1e-28);
}

fn samples<T: Real>() -> Result<Vec<Complex<T>>> {
    let (real, options) = (T::from_f64, Options::new());
    let reals: Vec<T> = (1..=35).map(|i| real(f64::from(i * i % 17) / 16.0)).collect();
    let layout = Layout::<T>::ambix(2)?;
    let data = &reals[..9];

    let grid = SphereGrid::<T>::new([5, 6], GridKind::Midpoints, 0.25)?;
    let map: Vec<T> = grid.synthesis(&layout, data, &[9], 0, &options)?;
    let mut more: Vec<T> = grid.analysis(&layout, &map, &grid.shape(), &options)?;
    more.extend(layout.fit::<T, T, _>(&map, &grid.directions(), &FitOptions::new(), &options)?);
    more.extend(layout.evaluate::<T, T, _>(data, &[9], 0, &grid.directions()[..4], &[4])?);
    more.extend(map);

    let mut complex: Vec<Complex<T>> =
        layout.convert(data, &[9], 0, &Layout::complex_harmonics(2, 0)?, false)?;
    let rotations = [Rotation::from_euler(real(0.25), real(1.125), real(0.75))?, Rotation::identity()];
    let series = So3Series::<T>::new(&big_d_matrices(2, &rotations[0])?, false, None)?;
    complex.extend(series.values::<Complex<T>>(&rotations, &options)?);
    complex.extend(more.into_iter().map(Complex::from));
    Ok(complex)
}

#[test]
fn grids_fits_and_series_run_on_every_type() {
    let exact = samples::<Dd>().unwrap();
    assert_close(&samples::<Boxed>().unwrap(), &exact, 1e-13);
    assert_close(&samples::<f64>().unwrap(), &exact, 2e-14);
    assert_close(&samples::<f32>().unwrap(), &exact, 1e-5);
    #[cfg(feature = "rug")]
    assert_close(&exact, &samples::<Mp<200>>().unwrap(), 1e-28);
}
