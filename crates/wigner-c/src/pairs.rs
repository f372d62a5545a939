//! Values and matrices to thirty digits, by double-double.

use std::ffi::c_int;

use wigner_big_d::internal::check_result_size;
use wigner_big_d::num_traits::Zero;
use wigner_big_d::{Argument, Complex, DoubleDouble, MatrixPlan, Rotation, Scratch};

use crate::buffers::OutputBuffer;
use crate::matrices::{oriented, square};
use crate::options::wigner_options;
use crate::status::{Outcome, guard};
use crate::values::{deliver, one_big_d, one_small_d, spin};

/// The number hi + lo, which has about 32 digits. A double x is {x, 0}.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct wigner_dd {
    /// In a result, the nearest double.
    pub hi: f64,
    /// The rest.
    pub lo: f64,
}

/// A complex number of two such pairs.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct wigner_complex_dd {
    /// The real part.
    pub re: wigner_dd,
    /// The imaginary part.
    pub im: wigner_dd,
}

impl From<wigner_dd> for DoubleDouble {
    fn from(pair: wigner_dd) -> Self {
        [pair.hi, pair.lo].into()
    }
}

impl From<DoubleDouble> for wigner_dd {
    fn from(x: DoubleDouble) -> Self {
        let [hi, lo] = x.into();
        Self { hi, lo }
    }
}

impl From<Complex<DoubleDouble>> for wigner_complex_dd {
    fn from(z: Complex<DoubleDouble>) -> Self {
        Self { re: z.re.into(), im: z.im.into() }
    }
}

fn matrix<A: Argument<Entry: Copy>, Pairs: From<A::Entry>>(
    twice_j: i32,
    argument: A,
    d: OutputBuffer<Pairs>,
    options: wigner_options,
) -> Outcome {
    let j = spin(twice_j)?;
    let d = d.first(square(j))?;
    let plan = MatrixPlan::with_options(j, &options.library()?)?;
    let mut values = vec![A::Entry::zero(); check_result_size::<A::Real, A::Entry>(square(j))?];
    plan.matrix_into(&oriented(argument, &options)?, &mut values, &mut Scratch::new())?;
    d.iter_mut().zip(values).for_each(|(slot, value)| *slot = value.into());
    Ok(())
}

/// One value of d, in double-double.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_small_d_dd(
    twice_j: i32,
    twice_m: i32,
    twice_k: i32,
    theta: wigner_dd,
    d: Option<&mut wigner_dd>,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| {
        deliver("d", d, || {
            Ok(one_small_d::<DoubleDouble>([twice_j, twice_m, twice_k], theta.into(), options)?.into())
        })
    })
}

/// One value of D, in double-double.
#[unsafe(no_mangle)]
pub extern "C" fn wigner_big_d_dd(
    twice_j: i32,
    twice_m: i32,
    twice_k: i32,
    phi: wigner_dd,
    theta: wigner_dd,
    psi: wigner_dd,
    d: Option<&mut wigner_complex_dd>,
    options: Option<&wigner_options>,
) -> c_int {
    guard(|| {
        let angles = [phi, theta, psi].map(DoubleDouble::from);
        deliver("d", d, || Ok(one_big_d([twice_j, twice_m, twice_k], angles, options)?.into()))
    })
}

/// The matrix d^j, in double-double.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_small_d_matrix_dd(
    twice_j: i32,
    theta: wigner_dd,
    d: *mut wigner_dd,
    d_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    let d = unsafe { OutputBuffer::new("d", d, d_length) };
    guard(|| matrix(twice_j, DoubleDouble::from(theta), d, wigner_options::read(options)))
}

/// The matrix D^j, in double-double.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_big_d_matrix_dd(
    twice_j: i32,
    phi: wigner_dd,
    theta: wigner_dd,
    psi: wigner_dd,
    d: *mut wigner_complex_dd,
    d_length: usize,
    options: Option<&wigner_options>,
) -> c_int {
    let d = unsafe { OutputBuffer::new("d", d, d_length) };
    guard(|| {
        let rotation = Rotation::<DoubleDouble>::from_euler(phi.into(), theta.into(), psi.into())?;
        matrix(twice_j, rotation, d, wigner_options::read(options))
    })
}
