//! D from a named method for d, which takes theta itself and leaves the phases to us.

use num_complex::Complex;
use num_traits::Pow;
use wigner_core::{HalfInt, Real, Result, Spin};
use wigner_methods::Scratch;
use wigner_methods::internal::{MatrixEngine, Rows, with_buffer};

use crate::Rotation;

/// exp(-i m angle), as a power, so that m times the angle is never rounded.
pub fn phase<Wide: Real>(angle: &Wide, m: HalfInt) -> Complex<Wide> {
    let (sin, cos) = angle.times_power_of_two(-1).sin_cos();
    let half_turn = Complex::new(cos, if m.twice() < 0 { sin } else { -sin });
    half_turn.pow(m.twice().unsigned_abs())
}

/// `phase * d`, rounded once.
pub fn with_phase<T: Real>(phase: Complex<T::Wide>, d: &T) -> Complex<T> {
    let product = phase * d.widen();
    Complex::new(T::narrow(&product.re) + T::zero(), T::narrow(&product.im) + T::zero())
}

pub(crate) struct ByMethod<T>(pub Box<dyn MatrixEngine<T>>);

impl<T: Real> MatrixEngine<Rotation<T>> for ByMethod<T> {
    fn fill(
        &self,
        j: Spin,
        rotation: &Rotation<T>,
        _: bool,
        mut rows: Rows<Complex<T>>,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let [phi, theta, psi] = rotation.to_euler();
        let [of_rows, of_columns] =
            [phi, psi].map(|angle| j.indices().map(|m| phase(&angle.widen(), m)).collect::<Vec<_>>());
        with_buffer(scratch, rows.size(), |buffer, scratch| {
            let fresh = true;
            self.0.fill(j, &theta, fresh, rows.alike(buffer), scratch)?;
            let mut d = rows.alike(buffer);
            for ((row, entries), (_, d)) in rows.numbered().zip(d.numbered()) {
                for ((entry, d), of_column) in entries.iter_mut().zip(d).zip(&of_columns) {
                    *entry = with_phase(&of_rows[row] * of_column, d);
                }
            }
            Ok(())
        })
    }

    fn digits_lost(&self, rotation: &Rotation<T>) -> Result<Option<f64>> {
        self.0.digits_lost(&rotation.to_euler()[1])
    }
}
