//! `wigner d`.

use std::io::Write;
use std::process::ExitCode;

use anyhow::Result;
use rayon::prelude::*;
use wigner_big_d::internal::Settings;
use wigner_big_d::{Options, Real, SmallDPlan};

use super::warn_of_cancellation;
use crate::arguments::Values;
use crate::input::{Columns, Row, Table, at_line, read_table};
use crate::output::{Format, decimal, npy, write_aligned};
use crate::precision::Job;
use crate::progress::Progress;

/// This many rows take a noticeable time.
const MANY_ROWS: usize = 100_000;

struct Answer<T> {
    theta: T,
    d: T,
    digits_lost: Option<f64>,
}

impl Job for Values {
    fn run<T: Real, Reference>(&self) -> Result<ExitCode> {
        let options = self.numerics.options().zero_outside(self.zero_outside);
        let Some(path) = &self.input else { return self.one::<T>(&options) };
        let format = self.output.format::<T>(Format::Csv)?;
        // Bad options are no row's fault.
        SmallDPlan::<T>::with_options(0, &options)?;
        let Table { rows, warnings } = read_table(path, self.meaning)?;
        let answers = answer_all::<T>(&rows, &options)?;
        warnings.iter().for_each(|warning| crate::tell(&format!("warning: {warning}")));
        let lossiest =
            rows.iter().zip(&answers).filter_map(|(row, answer)| Some((answer.digits_lost?, row.line)));
        if let Some((digits, line)) = lossiest.max_by(|a, b| a.0.total_cmp(&b.0)) {
            warn_of_cancellation::<T>(Some(digits), &format!("at worst, on line {line}, "));
        }
        self.output.write_lines(rows.len(), rows.len() >= MANY_ROWS && format != Format::Npy, |out| {
            match format {
                Format::Npy => {
                    npy::write_real(out, &[rows.len() as u64], answers.iter().map(|answer| &answer.d))
                }
                Format::Csv => write_csv(out, &rows, &answers),
                Format::Json => {
                    let objects: Vec<_> =
                        rows.iter().zip(&answers).map(|(row, answer)| json(row, answer)).collect();
                    writeln!(out, "[{}]", objects.join(",\n "))
                }
                Format::Table => write_aligned(out, || {
                    let cells = |(Row { j, m, k, .. }, Answer { theta, d, .. }): (&Row, &Answer<T>)| {
                        vec![
                            j.to_string(),
                            m.to_string(),
                            k.to_string(),
                            format!("{theta:?}"),
                            format!("{d:?}"),
                        ]
                    };
                    let heading = ["j", "m", "k", "theta", "d"].map(String::from).to_vec();
                    [heading].into_iter().chain(rows.iter().zip(&answers).map(cells))
                }),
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
        self.output.write(|out| match format {
            Format::Table => writeln!(out, "{:?}", answer.d),
            Format::Json => writeln!(out, "{}", json(&row, &answer)),
            Format::Npy => npy::write_real(out, &[], [&answer.d].into_iter()),
            Format::Csv => write_csv(out, &[row], &[answer]),
        })?;
        Ok(ExitCode::SUCCESS)
    }
}

fn answer<T: Real>(plan: &SmallDPlan<T>, row: &Row) -> Result<Answer<T>> {
    let theta = row.theta()?;
    Ok(Answer {
        d: plan.value(row.m, row.k, &theta)?,
        digits_lost: plan.digits_lost(row.m, row.k, &theta)?,
        theta,
    })
}

/// Rows of one spin share a plan.
fn answer_all<T: Real>(rows: &[Row], options: &Options) -> Result<Vec<Answer<T>>> {
    let (settings, progress) = (Settings::new(options)?, Progress::new("computing", rows.len(), MANY_ROWS));
    for row in rows {
        settings.place(row.j, row.m, row.k).map_err(|error| at_line((row.line, error)))?;
    }
    let mut by_spin: Vec<&Row> = rows.iter().collect();
    by_spin.sort_by_key(|row| row.j);
    let answer_group = |group: &[&Row]| match SmallDPlan::with_options(group[0].j, options) {
        Ok(plan) => {
            let one = |progress: &mut Progress, row: &&Row| {
                progress.advance(1);
                (row.line, answer(&plan, row))
            };
            group.par_iter().map_init(|| progress.share(), one).collect()
        }
        Err(error) => vec![(group[0].line, Err(error.into()))],
    };
    let mut answers: Vec<_> = by_spin.par_chunk_by(|a, b| a.j == b.j).flat_map(answer_group).collect();
    answers.sort_by_key(|(line, _)| *line);
    answers.into_iter().map(|(line, answer)| answer.map_err(|error| at_line((line, error)))).collect()
}

fn write_csv<T: Real>(out: &mut dyn Write, rows: &[Row], answers: &[Answer<T>]) -> std::io::Result<()> {
    writeln!(out, "j,m,k,theta,d")?;
    for (row, Answer { theta, d, .. }) in rows.iter().zip(answers) {
        writeln!(out, "{},{},{},{theta:?},{d:?}", decimal(row.j), decimal(row.m), decimal(row.k))?;
    }
    Ok(())
}

fn json<T: Real>(row: &Row, Answer { theta, d, .. }: &Answer<T>) -> String {
    let (j, m, k) = (decimal(row.j), decimal(row.m), decimal(row.k));
    format!(r#"{{"j": {j}, "m": {m}, "k": {k}, "theta": {theta:?}, "d": {d:?}}}"#)
}
