//! `wigner plot`.

use std::f64::consts::PI;
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use wigner_big_d::{HalfInt, Real, SmallDPlan, Spin};

use super::{angle, warn_of_cancellation};
use crate::arguments::Plot;
use crate::chart::curve;
use crate::output::write_to;
use crate::precision::PrecisionJob;

const POINTS_PER_PERIOD: f64 = 24.0;
const POINTS: std::ops::RangeInclusive<f64> = 720.0..=20_000.0;

impl PrecisionJob for Plot {
    fn run<T: Real, Reference>(&self) -> Result<ExitCode> {
        if let Some(ending) = self
            .output
            .as_ref()
            .and_then(|path| path.extension())
            .filter(|ending| !ending.eq_ignore_ascii_case("svg"))
        {
            bail!("cannot write a .{} file: a plot is SVG", ending.display());
        }
        let j = Spin::new(self.j.as_str())?;
        let (m, k): (HalfInt, HalfInt) = (self.m.parse().context("m")?, self.k.parse().context("k")?);
        let from = angle::<f64>("--from", &self.from)?;
        let to = angle::<f64>("--to", &self.to)?;
        let size = from.abs().max(to.abs());
        if to - from < 1e-9 * size.max(1e-3) || size > 1e9 {
            bail!(
                "cannot draw from {from:?} to {to:?}: --to must be clearly above --from, and both within 1e9"
            );
        }

        let wanted = POINTS_PER_PERIOD * j.to_real::<f64>() * (to - from) / (2.0 * PI);
        let count = wanted.clamp(*POINTS.start(), *POINTS.end());
        let angles: Vec<T> = (0..=count as usize)
            .map(|i| T::from_f64(from + (to - from) * i as f64 / count.floor()))
            .collect();
        let plan = SmallDPlan::<T>::with_options(j, &self.numerics.options())?;
        let values = plan.values(m, k, &angles)?;
        if wanted > 6.0 * count {
            crate::tell(
                "warning: d oscillates faster than the plot can follow; narrow it with --from and --to",
            );
        }
        // At the peak, since next to a zero any sum loses its digits.
        if let Some((theta, _)) =
            angles.iter().zip(&values).max_by(|a, b| a.1.abs().to_f64().total_cmp(&b.1.abs().to_f64()))
        {
            warn_of_cancellation::<T>(plan.digits_lost(m, k, theta)?, "");
        }
        let points: Vec<_> =
            angles.iter().zip(&values).map(|(theta, d)| (theta.to_f64().to_degrees(), d.to_f64())).collect();
        let svg = curve(j, m, k, &points)?;
        write_to(self.output.as_deref(), &|out| out.write_all(svg.as_bytes()))?;
        Ok(ExitCode::SUCCESS)
    }
}
