//! `wigner d`.

use std::fmt::Debug;
use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::OnceLock;

use anyhow::Result;
use rayon::prelude::*;
use wigner_big_d::internal::Settings;
use wigner_big_d::{Options, Real, SmallDPlan, Spin};

use super::warn_of_cancellation;
use crate::arguments::Values;
use crate::input::{Columns, InputTable, TableRow, at_line, read_table};
use crate::output::{Format, decimal, npy, write_aligned};
use crate::precision::PrecisionJob;
use crate::progress::Progress;

/// This many rows take a noticeable time.
const MANY_ROWS: usize = 100_000;

struct Answer<T> {
    theta: T,
    d: T,
    digits_lost: Option<f64>,
}

impl<T: Real> Answer<T> {
    fn numbers(&self) -> [&dyn Debug; 2] {
        [&self.theta, &self.d]
    }
}

/// theta and d of each row, with their type hidden so that printing is compiled once.
type GivenNumbers<'a> = &'a dyn Fn(usize) -> [&'a dyn Debug; 2];

impl PrecisionJob for Values {
    fn run<T: Real, Reference>(&self) -> Result<ExitCode> {
        let options = self.numerics.options().zero_outside(self.zero_outside);
        let Some(path) = &self.input else { return self.one::<T>(&options) };
        let format = self.output.format::<T>(Format::Csv)?;
        // Bad options are no row's fault.
        SmallDPlan::<T>::with_options(0, &options)?;
        let InputTable { rows, warnings, .. } = read_table(path, self.meaning)?;
        let answers = answer_all::<T>(&rows, &options)?;
        warnings.iter().for_each(|warning| crate::tell(&format!("warning: {warning}")));
        let lossiest =
            rows.iter().zip(&answers).filter_map(|(row, answer)| Some((answer.digits_lost?, row.line)));
        if let Some((digits, line)) = lossiest.max_by(|a, b| a.0.total_cmp(&b.0)) {
            warn_of_cancellation::<T>(Some(digits), &format!("at worst, on line {line}, "));
        }
        let numbers = |index: usize| answers[index].numbers();
        self.output.write_lines(rows.len(), rows.len() >= MANY_ROWS && format != Format::Npy, &|out| {
            match format {
                Format::Npy => {
                    npy::write_real(out, &[rows.len() as u64], answers.iter().map(|answer| &answer.d))
                }
                Format::Csv => write_csv(out, &rows, &numbers),
                Format::Json => write_json(out, &rows, &numbers),
                Format::Table => write_table(out, &rows, &numbers),
            }
        })?;
        Ok(ExitCode::SUCCESS)
    }
}

impl Values {
    fn one<T: Real>(&self, options: &Options) -> Result<ExitCode> {
        let format = self.output.format::<T>(Format::Table)?;
        let cells = [&self.j, &self.m, &self.k, &self.theta].map(|text| text.clone().unwrap_or_default());
        let row = Columns::IN_ORDER.meaning(self.meaning)?.row(0, cells)?;
        Settings::new(options)?.place(row.j, row.m, row.k)?;
        let answer = answer::<T>(&SmallDPlan::with_options(row.j, options)?, &row)?;
        warn_of_cancellation::<T>(answer.digits_lost, "");
        self.output.write(&|out| match format {
            Format::Table => writeln!(out, "{:?}", answer.d),
            Format::Json => writeln!(out, "{}", json(&row, answer.numbers())),
            Format::Npy => npy::write_real(out, &[], [&answer.d].into_iter()),
            Format::Csv => write_csv(out, std::slice::from_ref(&row), &|_| answer.numbers()),
        })?;
        Ok(ExitCode::SUCCESS)
    }
}

fn answer<T: Real>(plan: &SmallDPlan<T>, row: &TableRow) -> Result<Answer<T>> {
    let theta = row.theta()?;
    Ok(Answer {
        d: plan.value(row.m, row.k, &theta)?,
        digits_lost: plan.digits_lost(row.m, row.k, &theta)?,
        theta,
    })
}

fn answer_all<T: Real>(rows: &[TableRow], options: &Options) -> Result<Vec<Answer<T>>> {
    let settings = Settings::new(options)?;
    for row in rows {
        settings.place(row.j, row.m, row.k).map_err(|error| at_line((row.line, error)))?;
    }
    let answers: Vec<_> = rows.iter().map(|_| OnceLock::new()).collect();
    for_each_row(rows, &|j| {
        let plan = SmallDPlan::with_options(j, options);
        let answers = &answers;
        Box::new(move |index| {
            let plan = plan.as_ref().map_err(|error| error.clone().into());
            let _ = answers[index].set(plan.and_then(|plan| answer(plan, &rows[index])));
        })
    });
    let answers = answers.into_iter().filter_map(OnceLock::into_inner);
    answers.zip(rows).map(|(answer, row)| answer.map_err(|error| at_line((row.line, error)))).collect()
}

type RowWork<'a> = Box<dyn Fn(usize) + Sync + 'a>;

/// In parallel. Rows of one spin share what `prepare` makes for it.
fn for_each_row<'a>(rows: &[TableRow], prepare: &(dyn Fn(Spin) -> RowWork<'a> + Sync)) {
    let progress = Progress::new("computing", rows.len(), MANY_ROWS);
    let mut by_spin: Vec<usize> = (0..rows.len()).collect();
    by_spin.sort_unstable_by_key(|&index| (rows[index].j, index));
    by_spin.par_chunk_by(|&a, &b| rows[a].j == rows[b].j).for_each(|group| {
        let work = prepare(rows[group[0]].j);
        group.par_iter().for_each_init(
            || progress.share(),
            |progress, &index| {
                work(index);
                progress.advance(1);
            },
        );
    });
}

fn write_csv(out: &mut dyn Write, rows: &[TableRow], numbers: GivenNumbers) -> io::Result<()> {
    writeln!(out, "j,m,k,theta,d")?;
    for (index, row) in rows.iter().enumerate() {
        let [theta, d] = numbers(index);
        writeln!(out, "{},{},{},{theta:?},{d:?}", decimal(row.j), decimal(row.m), decimal(row.k))?;
    }
    Ok(())
}

fn write_json(out: &mut dyn Write, rows: &[TableRow], numbers: GivenNumbers) -> io::Result<()> {
    write!(out, "[")?;
    for (index, row) in rows.iter().enumerate() {
        write!(out, "{}{}", if index == 0 { "" } else { ",\n " }, json(row, numbers(index)))?;
    }
    writeln!(out, "]")
}

fn json(row: &TableRow, [theta, d]: [&dyn Debug; 2]) -> String {
    let (j, m, k) = (decimal(row.j), decimal(row.m), decimal(row.k));
    format!(r#"{{"j": {j}, "m": {m}, "k": {k}, "theta": {theta:?}, "d": {d:?}}}"#)
}

fn write_table(out: &mut dyn Write, rows: &[TableRow], numbers: GivenNumbers) -> io::Result<()> {
    write_aligned(out, 1 + rows.len(), &|line| {
        let Some(index) = line.checked_sub(1) else {
            return ["j", "m", "k", "theta", "d"].map(String::from).to_vec();
        };
        let TableRow { j, m, k, .. } = &rows[index];
        let [theta, d] = numbers(index);
        vec![j.to_string(), m.to_string(), k.to_string(), format!("{theta:?}"), format!("{d:?}")]
    })
}
