//! `wigner check`.

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Result, bail};
use wigner_big_d::{Real, Spin, cross_check_with};

use super::angle;
use crate::arguments::{Check, SmallMatrix};
use crate::output::{Format, decimal, is_closed_pipe};
use crate::precision::{HOW_TO_GET_RUG, PrecisionJob};

impl PrecisionJob for Check {
    fn run<T: Real, Reference: Real>(&self) -> Result<ExitCode> {
        let SmallMatrix { j, theta, numerics, output } = &self.matrix;
        let format = output.format::<T>(Format::Table)?;
        if format == Format::Npy {
            bail!("a report has no npy format: use table, csv or json");
        }
        if Reference::PRECISION <= T::PRECISION {
            bail!("--precision dd can only be checked against MPFR, and {HOW_TO_GET_RUG}");
        }
        let j = Spin::new(j.as_str())?;
        let theta = angle::<T>("theta", theta)?;
        let report = cross_check_with::<T, Reference>(j, theta.clone(), &numerics.options())?;

        // Past double-double, an error may lie below the range of f64.
        let size =
            |x: Reference| if T::PRECISION > 106 { format!("{x:?}") } else { format!("{:?}", x.to_f64()) };
        let absent = || if format == Format::Json { "null" } else { "" }.to_string();
        let fields = [
            ("j", decimal(j).to_string()),
            ("theta", format!("{theta:?}")),
            ("max_error", size(report.max_error())),
            ("rms_error", size(report.rms_error())),
            ("max_tail_error", report.max_tail_error().map_or_else(absent, size)),
            ("worst_m", decimal(report.worst().0).to_string()),
            ("worst_k", decimal(report.worst().1).to_string()),
            ("budget_used", format!("{:?}", report.budget_used().min(f64::MAX))),
            ("within_budget", report.within_budget().to_string()),
        ];
        let written = output.write(&|out| match format {
            Format::Csv | Format::Json => write_fields(out, format, &fields),
            Format::Table | Format::Npy => {
                let way = numerics
                    .method
                    .map_or("the matrix recurrence".into(), |method| format!("the {method} method"));
                let rounded = if numerics.rounded { ", rounded," } else { "" };
                writeln!(
                    out,
                    "d^{j}({theta:?}) by {way}{rounded} in {} against {}\n{report}",
                    name::<T>(),
                    name::<Reference>()
                )
            }
        });
        // The verdict stands, whether or not anyone reads the report.
        written.or_else(|error| if is_closed_pipe(&error) { Ok(()) } else { Err(error) })?;
        Ok(if report.within_budget() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }
}

fn write_fields(out: &mut dyn Write, format: Format, fields: &[(&str, String)]) -> io::Result<()> {
    let joined =
        |text: fn(&(&str, String)) -> String, mark| fields.iter().map(text).collect::<Vec<_>>().join(mark);
    match format {
        Format::Json => writeln!(out, "{{{}}}", joined(|(key, value)| format!("\"{key}\": {value}"), ", ")),
        _ => {
            writeln!(out, "{}\n{}", joined(|field| field.0.into(), ","), joined(|field| field.1.clone(), ","))
        }
    }
}

fn name<T: Real>() -> String {
    match T::PRECISION {
        24 => "f32".into(),
        53 => "f64".into(),
        106 => "double-double".into(),
        bits => format!("{bits} bits"),
    }
}
