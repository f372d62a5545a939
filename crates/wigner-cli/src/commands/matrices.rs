//! `wigner matrix` and `wigner big-d`.

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Result, anyhow};
use wigner_big_d::{Argument, Complex, Matrix, MatrixPlan, Real, Rotation};

use super::{angle, warn_of_cancellation};
use crate::arguments::{BigMatrix, Numerics, SmallMatrix};
use crate::output::{Format, Output, corners, decimal, npy, write_aligned};
use crate::precision::Job;

/// This many entries take a noticeable time to print.
const MANY_ENTRIES: usize = 500_000;

impl Job for SmallMatrix {
    fn run<T: Real, Reference>(&self) -> Result<ExitCode> {
        let format = self.output.format::<T>(Format::Table)?;
        let matrix = compute(&self.j, &angle::<T>("theta", &self.theta)?, &self.numerics)?;
        write(&self.output, format, &matrix, 1, |out| match format {
            Format::Table => write_table::<_, T>(out, &self.output, &matrix, |d, number| number(d)),
            Format::Csv => write_csv(out, &matrix, "d", |d| format!("{d:?}")),
            Format::Json => write_json(out, &matrix, &[("d", |d| d)]),
            Format::Npy => npy::write_real(out, &[matrix.dimension() as u64; 2], matrix.as_slice().iter()),
        })?;
        Ok(ExitCode::SUCCESS)
    }
}

impl Job for BigMatrix {
    fn run<T: Real, Reference>(&self) -> Result<ExitCode> {
        let format = self.output.format::<T>(Format::Table)?;
        let matrix = compute(&self.j, &self.rotation::<T>()?, &self.numerics)?;
        write(&self.output, format, &matrix, 2, |out| match format {
            Format::Table => write_table(out, &self.output, &matrix, |Complex { re, im }, number| {
                format!("{}{}{}i", number(re), if *im < T::zero() { '-' } else { '+' }, number(&im.abs()))
            }),
            Format::Csv => write_csv(out, &matrix, "re,im", |z| format!("{:?},{:?}", z.re, z.im)),
            Format::Json => write_json(out, &matrix, &[("re", |z| &z.re), ("im", |z| &z.im)]),
            Format::Npy => npy::write_complex(out, &[matrix.dimension() as u64; 2], matrix.as_slice()),
        })?;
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
    let plan = MatrixPlan::one_shot(j, false, &numerics.options())?;
    let matrix = plan.matrix(argument)?;
    warn_of_cancellation::<A::Real>(plan.digits_lost(argument)?, "");
    Ok(matrix)
}

/// Runs `content`, and shows its progress if the matrix is large. An entry has this many `parts`.
fn write<E>(
    output: &Output,
    format: Format,
    matrix: &Matrix<E>,
    parts: usize,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let (side, entries) = (matrix.dimension(), matrix.as_slice());
    let many = entries.len() >= MANY_ENTRIES;
    match format {
        Format::Npy => output.write_counted(
            size_of_val(entries),
            entries.len() >= 32 * MANY_ENTRIES,
            <[u8]>::len,
            content,
        ),
        Format::Csv => output.write_lines(entries.len(), many, content),
        Format::Json => output.write_lines(parts * side, many, content),
        Format::Table => output.write_lines(side, many, content),
    }
}

/// `spell` writes an entry, given a way to write a number.
fn write_table<E, T: Real>(
    out: &mut dyn Write,
    output: &Output,
    matrix: &Matrix<E>,
    spell: impl Fn(&E, fn(&T) -> String) -> String,
) -> io::Result<()> {
    let cell = |entry: &E| spell(entry, |x| format!("{x:?}"));
    if let Some(width) = output.glance_width().filter(|&width| !corners::fits(matrix, width, cell)) {
        return corners::write(out, matrix, width, |entry| spell(entry, corners::brief));
    }
    let labels = || matrix.spin().indices().map(|index| index.to_string());
    write_aligned(out, || {
        let heading = ["m\\k".to_string()].into_iter().chain(labels()).collect();
        let rows = labels()
            .zip(matrix.rows())
            .map(|(m, row)| [m].into_iter().chain(row.iter().map(&cell)).collect());
        [heading].into_iter().chain(rows)
    })
}

fn write_csv<E>(
    out: &mut dyn Write,
    matrix: &Matrix<E>,
    columns: &str,
    cells: impl Fn(&E) -> String,
) -> io::Result<()> {
    writeln!(out, "m,k,{columns}")?;
    matrix
        .entries()
        .try_for_each(|(m, k, entry)| writeln!(out, "{},{},{}", decimal(m), decimal(k), cells(entry)))
}

/// A key, and the part of an entry that goes under it.
type Part<E, T> = (&'static str, fn(&E) -> &T);

fn write_json<E, T: Real>(out: &mut dyn Write, matrix: &Matrix<E>, parts: &[Part<E, T>]) -> io::Result<()> {
    let indices: Vec<_> = matrix.spin().indices().map(|index| decimal(index).to_string()).collect();
    write!(out, "{{\"j\": {0},\n \"m\": [{1}],\n \"k\": [{1}]", decimal(matrix.spin()), indices.join(", "))?;
    for (key, part) in parts {
        write!(out, ",\n \"{key}\": [")?;
        for (index, row) in matrix.rows().enumerate() {
            write!(
                out,
                "{}\n  {:?}",
                if index == 0 { "" } else { "," },
                row.iter().map(part).collect::<Vec<_>>()
            )?;
        }
        write!(out, "]")?;
    }
    writeln!(out, "}}")
}
