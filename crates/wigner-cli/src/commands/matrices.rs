//! `wigner matrix` and `wigner big-d`.

use std::process::ExitCode;

use anyhow::{Result, anyhow};
use wigner_big_d::internal::plan_for_one_matrix;
use wigner_big_d::{Argument, Complex, Matrix, Real, Rotation};

use super::{angle, warn_of_cancellation};
use crate::arguments::{BigMatrix, Numerics, SmallMatrix};
use crate::output::sheet::Sheet;
use crate::output::{Format, npy};
use crate::precision::PrecisionJob;

impl PrecisionJob for SmallMatrix {
    fn run<T: Real, Reference>(&self) -> Result<ExitCode> {
        let format = self.output.format::<T>(Format::Table)?;
        let matrix = compute(&self.j, &angle::<T>("theta", &self.theta)?, &self.numerics)?;
        let d = matrix.as_slice();
        let shape = [matrix.dimension() as u64; 2];
        let sheet = Sheet {
            j: matrix.spin(),
            keys: &["d"],
            part: &|place, _| &d[place],
            cell: &|place, spell| spell(&d[place]),
            npy: &|out| npy::write_real(out, &shape, d.iter()),
            bytes: size_of_val(d),
        };
        sheet.write(&self.output, format)?;
        Ok(ExitCode::SUCCESS)
    }
}

impl PrecisionJob for BigMatrix {
    fn run<T: Real, Reference>(&self) -> Result<ExitCode> {
        let format = self.output.format::<T>(Format::Table)?;
        let matrix = compute(&self.j, &self.rotation::<T>()?, &self.numerics)?;
        let d = matrix.as_slice();
        let shape = [matrix.dimension() as u64; 2];
        let sheet = Sheet {
            j: matrix.spin(),
            keys: &["re", "im"],
            part: &|place, part| [&d[place].re, &d[place].im][part],
            cell: &|place, spell| {
                let Complex { re, im } = &d[place];
                format!("{}{}{}i", spell(re), if *im < T::zero() { '-' } else { '+' }, spell(&im.abs()))
            },
            npy: &|out| npy::write_complex(out, &shape, d),
            bytes: size_of_val(d),
        };
        sheet.write(&self.output, format)?;
        Ok(ExitCode::SUCCESS)
    }
}

impl BigMatrix {
    fn rotation<T: Real>(&self) -> Result<Rotation<T>> {
        let Some(text) = self.quaternion.as_deref().map(str::trim) else {
            let read = |name, text: &Option<String>| angle(name, text.as_deref().unwrap_or_default());
            return Ok(Rotation::from_euler(
                read("phi", &self.phi)?,
                read("theta", &self.theta)?,
                read("psi", &self.psi)?,
            )?);
        };
        let parts: Option<Vec<T>> =
            text.split(',').map(|part| T::from_str_radix(part.trim(), 10).ok()).collect();
        let wxyz = parts.and_then(|parts| parts.try_into().ok());
        let unreadable =
            || anyhow!("cannot read {text:?}: expected a quaternion of four finite numbers, W,X,Y,Z");
        Ok(Rotation::from_quaternion(wxyz.ok_or_else(unreadable)?)?)
    }
}

fn compute<A: Argument>(j: &str, argument: &A, numerics: &Numerics) -> Result<Matrix<A::Entry>> {
    let plan = plan_for_one_matrix(j, &numerics.options())?;
    let matrix = plan.matrix(argument)?;
    warn_of_cancellation::<A::Real>(plan.digits_lost(argument)?, "");
    Ok(matrix)
}
