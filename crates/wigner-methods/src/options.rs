//! The choices that a plan takes.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use wigner_core::internal::{Tokens, is_hardware};
use wigner_core::{Error, HalfInt, InstructionSet, Real, Result, Spin, ToHalfInt, invalid};

use crate::pool::thread_count;

/// A way to evaluate one d^j_mk.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The Jacobi recurrence, made safe for every j and angle. It meets the error budgets.
    #[default]
    Jacobi,
    /// The Jacobi recurrence as Wang, Gao, Wang and Sun print it.
    JacobiPlain,
    /// The Jacobi polynomial by its explicit sum, which loses about j bits.
    JacobiExplicit,
    /// Wigner's sum, which loses about j bits.
    Wigner,
    /// Tajima's Fourier series, for j up to 2000.
    Fourier,
}

impl Method {
    /// Every method, the default first.
    pub const ALL: &'static [Self] =
        &[Self::Jacobi, Self::JacobiPlain, Self::JacobiExplicit, Self::Wigner, Self::Fourier];

    /// The name that the command and the Python module use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Jacobi => "jacobi",
            Self::JacobiPlain => "jacobi-plain",
            Self::JacobiExplicit => "jacobi-explicit",
            Self::Wigner => "wigner",
            Self::Fourier => "fourier",
        }
    }

    pub(crate) fn cancels(self) -> bool {
        matches!(self, Self::JacobiExplicit | Self::Wigner)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let expected = "a method: jacobi, jacobi-plain, jacobi-explicit, wigner or fourier";
        let found = Self::ALL.iter().find(|method| method.name() == text);
        found.copied().ok_or_else(|| Error::Unreadable { text: text.into(), expected })
    }
}

/// How a call or a plan computes. The default is the fastest way that meets the error budgets.
///
/// The *common options* are the threads, the interrupt and the instruction set. Each function's documentation says which
/// other options it heeds. It refuses a method or rounded mode that it does not heed, and ignores the rest.
///
/// ```
/// use wigner_methods::{Options, SmallDMatrixPlan};
/// let plan = SmallDMatrixPlan::<f64>::with_options(40, &Options::new().rounded(true).threads(1))?;
/// # Ok::<(), wigner_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    method: Option<Method>,
    rounded: bool,
    zero_outside: bool,
    spin: Option<Result<HalfInt>>,
    tolerance: Option<f64>,
    iterations: Option<usize>,
    threads: usize,
    instruction_set: Option<InstructionSet>,
    interrupt: Option<Arc<AtomicBool>>,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Evaluates every value by this method.
    ///
    /// A matrix is then made entry by entry, in O(j^3), and not by the O(j^2) matrix recurrence.
    pub fn method(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    /// Gives f32 or f64 results within one unit in the last place, by working in double-double.
    pub fn rounded(self, rounded: bool) -> Self {
        Self { rounded, ..self }
    }

    /// Makes a value of d or D zero where |m| or |k| exceeds j, as helicity sums want, and not an error.
    pub fn zero_outside(self, zero_outside: bool) -> Self {
        Self { zero_outside, ..self }
    }

    /// Gives functions on the sphere this spin weight, as `spin_weighted_harmonics` has it. The default is 0.
    ///
    /// It counts wherever a layout meets directions or a grid. Such a call refuses a number that is no half-integer.
    pub fn spin(self, spin: impl ToHalfInt) -> Self {
        Self { spin: Some(spin.to_half_int()), ..self }
    }

    /// Accepts this relative error, in the mean square, from sums at scattered points and from fits.
    ///
    /// It must be above 0 and below 1. The default is all the accuracy that the type allows.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Refines an analysis so many times, by analysing what its synthesis leaves of the map.
    ///
    /// The default is 3 on HEALPix, as in healpy, and 0 on other grids.
    pub fn iterations(self, iterations: usize) -> Self {
        Self { iterations: Some(iterations), ..self }
    }

    /// Uses at most this many threads of the current rayon pool; 0, the default, allows all.
    ///
    /// With 1 no pool is started. The number of threads never changes a result's bits.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Uses this instruction set and not the best one.
    pub fn instruction_set(self, set: InstructionSet) -> Self {
        Self { instruction_set: Some(set), ..self }
    }

    /// Makes a long call stop with [`Error::Interrupted`] soon after `flag` becomes true.
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Some(flag), ..self }
    }
}

/// Options that have been checked, for the crates to read.
#[derive(Clone)]
pub struct Settings {
    /// The method, if one was named.
    pub method: Option<Method>,
    /// Whether to work in double-double.
    pub rounded: bool,
    /// The spin weight of functions on the sphere.
    pub spin: HalfInt,
    /// The relative error that is accepted, if one was named.
    pub tolerance: Option<f64>,
    /// The refinements of an analysis, if they were named.
    pub iterations: Option<usize>,
    /// The instruction set.
    pub tokens: Tokens,
    zero_outside: bool,
    threads: usize,
    interrupt: Option<Arc<AtomicBool>>,
}

impl Settings {
    /// Refuses options that do not go together, or with this processor.
    pub fn new(options: &Options) -> Result<Self> {
        let Options {
            method,
            rounded,
            zero_outside,
            spin,
            tolerance,
            iterations,
            threads,
            instruction_set,
            interrupt,
        } = options.clone();
        if let Some(tolerance) = tolerance.filter(|&tolerance| !(tolerance > 0.0 && tolerance < 1.0)) {
            return Err(invalid!("tolerance = {tolerance:?} is not allowed: it must be above 0 and below 1"));
        }
        if let Some(method) = method.filter(|&method| rounded && method != Method::Jacobi) {
            return Err(invalid!("the {method} method has no rounded mode: only jacobi, the default, does"));
        }
        Ok(Self {
            method,
            rounded,
            zero_outside,
            spin: spin.transpose()?.unwrap_or_default(),
            tolerance,
            iterations,
            tokens: Tokens::choose(instruction_set)?,
            threads,
            interrupt,
        })
    }

    /// Refuses a method and rounded mode, for `what`, which has neither.
    pub fn without_method(options: &Options, what: &str) -> Result<Self> {
        if options.method.is_some() || options.rounded {
            return Err(invalid!("{what} takes no method and has no rounded mode"));
        }
        Self::new(options)
    }

    /// The same threads and interrupt, for the reference side of a cross-check.
    pub fn for_reference(&self, method: Option<Method>) -> Self {
        Self { method, rounded: false, ..self.clone() }
    }

    /// The row and column of (m, k), or `None` if it lies outside the matrix and is to be zero.
    #[inline]
    pub fn place(&self, j: Spin, m: impl ToHalfInt, k: impl ToHalfInt) -> Result<Option<(usize, usize)>> {
        let (m, k) = (m.to_half_int()?, k.to_half_int()?);
        match j.positions(m, k) {
            Err(Error::IndexOutOfRange { .. }) if self.zero_outside && k.is_integer() == j.is_integer() => {
                Ok(None)
            }
            Err(Error::IndexOutOfRange { .. }) if self.zero_outside => {
                Err(Error::MixedParity { name: "k", value: k, j })
            }
            found => found.map(Some),
        }
    }

    /// Whether values in `T` come from the module `in_f64`.
    #[inline]
    pub fn works_in_f64<T: Real>(&self) -> bool {
        is_hardware::<T>() && !self.rounded && self.method.unwrap_or_default() == Method::Jacobi
    }

    /// The same, for work that one thread does while the others do their own.
    pub fn alone(&self) -> Self {
        Self { threads: 1, ..self.clone() }
    }

    pub(crate) fn threads(&self) -> usize {
        match self.threads {
            0 => thread_count(),
            1 => 1,
            limit => limit.min(thread_count()),
        }
    }

    /// Fails once the interrupt flag is raised.
    #[inline]
    pub fn check_interrupt(&self) -> Result<()> {
        match &self.interrupt {
            Some(flag) if flag.load(Ordering::Relaxed) => Err(Error::Interrupted),
            _ => Ok(()),
        }
    }
}
