//! The choices that a call takes.

use wigner_big_d::internal::check_result_size;
use wigner_big_d::{Method, Options, Real};

use crate::status::{Failure, Outcome, WIGNER_ERROR_VALUE, no_such};

/// The Jacobi recurrence for values, and the matrix recurrence for matrices. It meets the error budgets.
pub const WIGNER_METHOD_DEFAULT: i32 = 0;
/// The Jacobi recurrence, made safe, for every entry.
pub const WIGNER_METHOD_JACOBI: i32 = 1;
/// That recurrence as published.
pub const WIGNER_METHOD_JACOBI_PLAIN: i32 = 2;
/// The Jacobi polynomial's sum, which loses about j bits.
pub const WIGNER_METHOD_JACOBI_EXPLICIT: i32 = 3;
/// Wigner's sum, which loses about j bits.
pub const WIGNER_METHOD_WIGNER: i32 = 4;
/// Tajima's Fourier series, up to j = 2000.
pub const WIGNER_METHOD_FOURIER: i32 = 5;

/// For `threads`: as many as there are cores.
pub const WIGNER_ALL_THREADS: i32 = -1;

/// Zero is the default of every field, so start from `wigner_options options = {0};`.
#[repr(C)]
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct wigner_options {
    /// A WIGNER_METHOD constant, for values and matrices of d and D.
    pub method: i32,
    /// Not zero for values and matrices of d and D within one unit in the last place.
    pub rounded: i32,
    /// Not zero to make a value zero where |m| or |k| exceeds j, and not an error.
    pub zero_outside: i32,
    /// The most threads to use, or WIGNER_ALL_THREADS. Zero means one. It never changes a result.
    pub threads: i32,
    /// Not zero if matrices, and values on a mesh, have their first index running fastest, as in Fortran.
    pub column_major: i32,
    /// Not zero if the matrices of the spins up to j_max each stand in the middle of a square of side
    /// 2 j_max + 1, with zeros around it. Otherwise they stand end to end.
    pub padded: i32,
    /// Must be zero.
    pub reserved: [i32; 6],
}

impl wigner_options {
    pub(crate) fn read(pointer: Option<&Self>) -> Self {
        pointer.copied().unwrap_or_default()
    }

    pub(crate) fn library(&self) -> Outcome<Options> {
        let threads = match self.threads {
            WIGNER_ALL_THREADS => 0,
            count @ 0.. => count.max(1) as usize,
            other => {
                return Err(Failure(
                    WIGNER_ERROR_VALUE,
                    format!("threads = {other} is not allowed: it must be a count, or -1 for all"),
                ));
            }
        };
        if self.reserved != [0; 6] {
            return Err(Failure(
                WIGNER_ERROR_VALUE,
                format!("reserved = {:?} is not allowed: the options must start as zeros", self.reserved),
            ));
        }
        let options =
            Options::new().threads(threads).rounded(self.rounded != 0).zero_outside(self.zero_outside != 0);
        Ok(match self.method {
            WIGNER_METHOD_DEFAULT => options,
            WIGNER_METHOD_JACOBI => options.method(Method::Jacobi),
            WIGNER_METHOD_JACOBI_PLAIN => options.method(Method::JacobiPlain),
            WIGNER_METHOD_JACOBI_EXPLICIT => options.method(Method::JacobiExplicit),
            WIGNER_METHOD_WIGNER => options.method(Method::Wigner),
            WIGNER_METHOD_FOURIER => options.method(Method::Fourier),
            other => return no_such("method", other, "WIGNER_METHOD"),
        })
    }

    /// Runs `fill` on `out`. A textbook method may run out of range half way, so it writes to a temporary output first.
    pub(crate) fn fill<T: Real, E: Copy + Default>(
        &self,
        out: &mut [E],
        fill: impl FnOnce(&mut [E]) -> wigner_big_d::Result<()>,
    ) -> Outcome {
        if matches!(self.method, WIGNER_METHOD_DEFAULT | WIGNER_METHOD_JACOBI) {
            return Ok(fill(out)?);
        }
        let mut temporary = vec![E::default(); check_result_size::<T, E>(out.len() as u128)?];
        fill(&mut temporary)?;
        out.copy_from_slice(&temporary);
        Ok(())
    }
}
