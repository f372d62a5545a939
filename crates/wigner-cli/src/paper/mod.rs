//! `wigner paper`: the study of Wang, Gao, Wang and Sun (arXiv:2208.03691), measured again.

mod curves;
mod maps;
mod measure;
mod summary;

use std::fmt::Write;

use anyhow::{Context, Result, bail};
use wigner_big_d::{HalfInt, Spin};

use self::measure::Study;
use crate::arguments::Paper;
use crate::output::{decimal, write_to};

/// The cost grows as j^4, and the cancelling sums have long since lost every digit.
const LARGEST_J_MAX: f64 = 200.0;

pub fn run(job: &Paper) -> Result<()> {
    let j_max = Spin::new(job.j_max.as_str()).context("--j-max")?;
    if !(1.0..=LARGEST_J_MAX).contains(&decimal(j_max)) {
        bail!("--j-max {j_max} is out of range: it must be from 1 to {LARGEST_J_MAX}");
    }
    std::fs::create_dir_all(&job.output)
        .with_context(|| format!("cannot make the folder {}", job.output.display()))?;
    let study = Study::measure(j_max)?;

    let (j, m, k) = measure::CURVE;
    let summary = summary::write(&study);
    let [csv1, csv2, csv3, csv4] = tables(&study)?;
    for (name, content) in [
        (
            "figure1.svg",
            crate::chart::curve(Spin::new(j)?, HalfInt::new(m)?, HalfInt::new(k)?, &study.curve)?,
        ),
        ("figure2.svg", curves::largest_errors(&study)?),
        ("figure3.svg", maps::error_maps(&study)?),
        ("figure4.svg", curves::integrals(&study)?),
        ("figure1.csv", csv1),
        ("figure2.csv", csv2),
        ("figure3.csv", csv3),
        ("figure4.csv", csv4),
        ("summary.md", summary.clone()),
    ] {
        write_to(Some(&job.output.join(name)), &|out| out.write_all(content.as_bytes()))?;
    }
    write_to(None, &|out| out.write_all(summary.as_bytes()))
}

fn tables(study: &Study) -> Result<[String; 4]> {
    let headings = [
        "theta_deg,d\n",
        "j,method,max_error\n",
        "method,theta_deg,m,k,error\n",
        "j,method,points,max_error\n",
    ];
    let mut tables = headings.map(String::from);
    for (degrees, d) in &study.curve {
        writeln!(tables[0], "{degrees},{d:?}")?;
    }
    for point in &study.largest_errors {
        writeln!(tables[1], "{},{},{:?}", decimal(point.j), point.method, point.error)?;
    }
    for map in &study.maps {
        for (m, k, error) in map.errors.entries() {
            writeln!(tables[2], "{},{},{m},{k},{error:?}", map.method, map.degrees)?;
        }
    }
    for (points, point) in &study.integrals {
        writeln!(tables[3], "{},{},{points},{:?}", point.j, point.method, point.error)?;
    }
    Ok(tables)
}
