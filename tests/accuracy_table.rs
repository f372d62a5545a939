//! Rewrites docs/errors.csv, and its summary in docs/accuracy.md, which gives the command and the method.

#[allow(dead_code, reason = "the rest serves the conformance tests")]
#[path = "conformance/support.rs"]
mod support;

use std::error::Error;

use rayon::prelude::*;
use wigner_big_d::*;

use crate::support::{Case, Dd, random_case_at};

type Exact = Mp<384>;

const MARKER: &str = "<!-- accuracy-table -->\n";
/// Exact in f32, so that every type gets the same angles.
const ANGLES: [f32; 8] = [1e-4, 0.02, 0.4, 1.0, 1.5625, 2.2, 2.9, 3.125];
/// Each spin, and how many (m, k) it gets at each angle.
const SPINS: [(i64, usize); 6] =
    [(10, 200), (100, 200), (1000, 200), (10_000, 50), (100_000, 12), (1_000_000, 4)];

type Sample = Vec<(Case, Exact)>;

fn sample(j: i64, count: usize) -> Result<Sample> {
    let mut rng = fastrand::Rng::with_seed(j as u64);
    let angles = ANGLES.iter().flat_map(|&theta| std::iter::repeat_n(f64::from(theta), count));
    let cases: Vec<Case> = angles.map(|theta| random_case_at(&mut rng, 2 * j, theta)).collect();
    cases
        .into_par_iter()
        .map(|case| Ok((case, small_d(case.j, case.m, case.k, case.theta.into())?)))
        .collect()
}

fn by_values<T: Real>(sample: &Sample, options: &Options) -> Result<Vec<T>> {
    let plan = SmallDPlan::with_options(sample[0].0.j, options)?;
    sample.par_iter().map(|(case, _)| plan.value(case.m, case.k, &T::from_f64(case.theta))).collect()
}

fn by_matrices<T: Real>(sample: &Sample, options: &Options) -> Result<Vec<T>> {
    let (plan, mut values) = (SmallDMatrixPlan::<T>::with_options(sample[0].0.j, options)?, Vec::new());
    for cases in sample.chunk_by(|a, b| a.0.theta == b.0.theta) {
        let matrix = plan.matrix(&T::from_f64(cases[0].0.theta))?;
        values.extend(cases.iter().map(|(case, _)| matrix[(case.m, case.k)].clone()));
    }
    Ok(values)
}

/// The detail, with a row for each spin, and the summary, with a line for each method and type.
struct Tables {
    csv: String,
    summary: String,
}

impl Tables {
    /// Goes through the spins up to the first that is refused.
    fn add<T: Real>(
        &mut self,
        (method, kind): (&str, &str),
        samples: &[Sample],
        evaluate: impl Fn(&Sample) -> Result<Vec<T>>,
    ) {
        let mut cells = SPINS.map(|_| String::new());
        for (sample, cell) in samples.iter().zip(&mut cells) {
            let Ok(values) = evaluate(sample) else {
                *cell = "refused".into();
                break;
            };
            let error = |(value, (case, exact)): (&T, &(Case, Exact))| {
                ((convert::<T, Exact>(value) - exact).abs().to_f64(), *case)
            };
            let errors: Vec<_> = values.iter().zip(sample).map(error).collect();
            let (largest, Case { j, m, k, theta }) =
                errors.iter().copied().fold(errors[0], |a, b| if b.0 > a.0 || b.0.is_nan() { b } else { a });
            let mean_square =
                errors.iter().map(|(error, _)| (error / largest).powi(2)).sum::<f64>() / errors.len() as f64;
            let (rms, theta) = (largest * mean_square.sqrt(), theta as f32);
            self.csv += &format!("{method},{kind},{j},{largest:.1e},{rms:.1e},{m},{k},{theta}\n");
            *cell = format!("{largest:.0e}");
        }
        self.summary += &format!("| {method} | {kind} | {} |\n", cells.join(" | "));
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let samples = SPINS.iter().map(|&(j, count)| sample(j, count)).collect::<Result<Vec<_>>>()?;
    let (plain, rounded) = (Options::new(), Options::new().rounded(true));
    let spins = SPINS.map(|(j, _)| j.to_string()).join(" | ");
    let mut tables = Tables {
        csv: "method,type,j,max_error,rms_error,worst_m,worst_k,worst_theta\n".into(),
        summary: format!("| method | type | j = {spins} |\n|---|---|{}\n", "--:|".repeat(SPINS.len())),
    };
    tables.add(("matrix", "f32"), &samples[..4], |sample| by_matrices::<f32>(sample, &plain));
    tables.add(("matrix", "f64"), &samples[..4], |sample| by_matrices::<f64>(sample, &plain));
    tables.add(("matrix", "f64 rounded"), &samples[..4], |sample| by_matrices::<f64>(sample, &rounded));
    tables.add(("matrix", "dd"), &samples[..4], |sample| by_matrices::<Dd>(sample, &plain));
    tables.add(("matrix", "256 bits"), &samples[..3], |sample| by_matrices::<Mp<256>>(sample, &plain));
    for &method in Method::ALL {
        let options = Options::new().method(method);
        tables.add((method.name(), "f32"), &samples, |sample| by_values::<f32>(sample, &options));
        tables.add((method.name(), "f64"), &samples, |sample| by_values::<f64>(sample, &options));
        if method == Method::Jacobi {
            tables.add((method.name(), "f64 rounded"), &samples, |sample| by_values::<f64>(sample, &rounded));
        }
        tables.add((method.name(), "dd"), &samples, |sample| by_values::<Dd>(sample, &options));
        let spins = if method == Method::Jacobi { &samples[..] } else { &samples[..3] };
        tables.add((method.name(), "256 bits"), spins, |sample| by_values::<Mp<256>>(sample, &options));
    }

    std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/errors.csv"), tables.csv)?;
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/accuracy.md");
    let page = std::fs::read_to_string(path)?;
    let (before, _) = page.split_once(MARKER).ok_or("docs/accuracy.md has lost its marker")?;
    Ok(std::fs::write(path, format!("{before}{MARKER}{}", tables.summary))?)
}
