//! `cargo bench -p wigner-benches`. Everything is on one thread, into a reused buffer, and at a
//! new angle on each call, unless its name says otherwise.

mod by_hand;

use std::f64::consts::PI;
use std::hint::black_box;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode, Throughput};
use wigner_big_d::*;

type Group<'a> = BenchmarkGroup<'a, WallTime>;

/// Set in the second process of the `threads` group, to the job that it repeats.
const PARTNER: &str = "WIGNER_BENCH_PARTNER";

fn one_thread() -> Options {
    Options::new().threads(1)
}

/// Angles that spread evenly over 0..pi.
fn next(theta: &mut f64) -> f64 {
    *theta = (*theta + PI * 0.618_033_988_749_895) % PI;
    *theta
}

fn bench<R>(group: &mut Group, name: &str, elements: usize, mut call: impl FnMut(f64) -> R) {
    let mut theta = 0.0;
    group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(elements as u64));
    group.bench_function(name, |bencher| bencher.iter(|| call(next(&mut theta))));
}

fn entries(j: usize) -> usize {
    (2 * j + 1).pow(2)
}

fn small_d_into<T: Real>(j: usize, options: &Options) -> impl FnMut(f64, &mut [T]) + use<T> {
    let (plan, mut scratch) = (SmallDMatrixPlan::with_options(j, options).unwrap(), Scratch::new());
    move |theta, out| plan.matrix_into(&T::from_f64(theta), black_box(out), &mut scratch).unwrap()
}

fn matrix<T: Real>(group: &mut Group, name: &str, j: usize, options: &Options) {
    let (mut call, mut out) = (small_d_into::<T>(j, options), vec![T::one(); entries(j)]);
    bench(group, name, entries(j), |theta| call(theta, &mut out));
}

fn rotation(theta: f64) -> Rotation<f64> {
    Rotation::from_euler(0.3, theta, 0.7).unwrap()
}

fn rotate_alm_into(l_max: usize, options: &Options) -> impl FnMut(f64) + use<> {
    let (plan, mut scratch) = (RotatePlan::with_options(l_max, options).unwrap(), Scratch::new());
    let alm = vec![Complex::ONE; (l_max + 1) * (l_max + 2) / 2];
    let mut out = alm.clone();
    move |theta| plan.rotate_alm_into(&alm, &rotation(theta), &mut out, &mut scratch).unwrap()
}

/// A plain fill of the same buffer is the limit.
fn against_fill(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("fill");
    for j in [32, 100, 500, 5000] {
        let (mut call, mut out) = (small_d_into(j, &one_thread()), vec![1.0; entries(j)]);
        bench(&mut group, &format!("{j}/fill"), entries(j), |theta| black_box(&mut out).fill(theta));
        bench(&mut group, &format!("{j}/d"), entries(j), |theta| call(theta, &mut out));
    }
    for j in [100, 500] {
        let (plan, mut scratch) = (BigDMatrixPlan::with_options(j, &one_thread()).unwrap(), Scratch::new());
        let mut out = vec![Complex::ONE; entries(j)];
        bench(&mut group, &format!("{j}/complex fill"), entries(j), |theta| {
            black_box(&mut out).fill(theta.into())
        });
        bench(&mut group, &format!("{j}/D"), entries(j), |theta| {
            plan.matrix_into(&rotation(theta), &mut out, &mut scratch)
        });
    }
}

fn backends(criterion: &mut Criterion) {
    fn both<T: Real>(group: &mut Group, name: &str, options: &Options) {
        matrix::<T>(group, &format!("matrix/{name}"), 100, options);
        values::<T>(group, &format!("values/{name}"), options);
    }
    let mut group = criterion.benchmark_group("backend");
    both::<f32>(&mut group, "f32", &one_thread());
    both::<f64>(&mut group, "f64", &one_thread());
    both::<f64>(&mut group, "f64 rounded", &one_thread().rounded(true));
    both::<DoubleDouble>(&mut group, "dd", &one_thread());
    #[cfg(feature = "rug")]
    both::<Mp<256>>(&mut group, "256 bits", &one_thread());
}

/// d^100_(10,-6) at 1024 angles.
fn values<T: Real>(group: &mut Group, name: &str, options: &Options) {
    let (plan, mut theta) = (SmallDPlan::with_options(100, options).unwrap(), 0.0);
    let angles: Vec<T> = (0..1024).map(|_| T::from_f64(next(&mut theta))).collect();
    let mut out = angles.clone();
    bench(group, name, angles.len(), |_| plan.values_into(10, -6, black_box(&angles), &mut out).unwrap());
}

fn methods(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("method");
    for &method in Method::ALL {
        let options = one_thread().method(method);
        let plan = SmallDPlan::with_options(100, &options).unwrap();
        bench(&mut group, &format!("value/{method}"), 1, |theta| plan.value(10, -6, &theta));
        values::<f64>(&mut group, &format!("values/{method}"), &options);
    }
}

fn instruction_sets(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("instructions");
    for set in InstructionSet::available() {
        let options = one_thread().instruction_set(set);
        matrix::<f64>(&mut group, &format!("matrix/{set}"), 100, &options);
        values::<f64>(&mut group, &format!("values/{set}"), &options);
        bench(&mut group, &format!("rotate_alm/{set}"), 1, rotate_alm_into(256, &options));
    }
}

fn against_code_by_hand(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("by hand");
    for by_hand::Race { job, ours, peers } in by_hand::races() {
        for (name, mut call) in [("ours", ours)].into_iter().chain(peers) {
            bench(&mut group, &format!("{job}/{name}"), by_hand::INPUTS, |_| call());
        }
    }
}

/// With the result made anew on each call.
fn one_shot(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("one-shot");
    let plan = SmallDMatrixPlan::with_options(2000, &one_thread()).unwrap();
    bench(&mut group, "2000/huge pages", entries(2000), |theta| plan.matrix(&theta));
    let mut call = small_d_into(2000, &one_thread());
    bench(&mut group, "2000/plain Vec", entries(2000), |theta| call(theta, &mut vec![0.0; entries(2000)]));
}

fn threaded_job(name: &str, options: &Options) -> Box<dyn FnMut(f64)> {
    if name == "rotate_alm" {
        return Box::new(rotate_alm_into(512, options));
    }
    let (mut call, mut out) = (small_d_into(2000, options), vec![1.0; entries(2000)]);
    Box::new(move |theta| call(theta, &mut out))
}

/// Two threads, beside what the machine gives two processes that share nothing.
fn threads(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("threads");
    for name in ["matrix", "rotate_alm"] {
        bench(&mut group, &format!("{name}/one"), 1, threaded_job(name, &one_thread()));
        bench(&mut group, &format!("{name}/two"), 1, threaded_job(name, &Options::new().threads(2)));
        let (mut job, mut theta) = (threaded_job(name, &one_thread()), 0.0);
        group.bench_function(format!("{name}/two processes"), |bencher| {
            bencher.iter_custom(|calls| {
                let mut command = Command::new(std::env::current_exe().unwrap());
                let mut partner = command.env(PARTNER, name).stdout(Stdio::piped()).spawn().unwrap();
                let mut output = BufReader::new(partner.stdout.take().unwrap());
                output.read_line(&mut String::new()).unwrap();
                let start = Instant::now();
                (0..calls).for_each(|_| job(next(&mut theta)));
                let elapsed = start.elapsed();
                drop(output);
                partner.wait().unwrap();
                // The partner has done as many calls.
                elapsed / 2
            });
        });
    }
}

fn main() {
    if let Ok(name) = std::env::var(PARTNER) {
        let (mut job, mut theta) = (threaded_job(&name, &one_thread()), 0.0);
        job(next(&mut theta));
        // Until the other process closes the pipe.
        while writeln!(std::io::stdout()).is_ok() {
            job(next(&mut theta));
        }
        return;
    }
    if std::env::args().any(|argument| argument == "--table") {
        return by_hand::races().into_iter().for_each(by_hand::print_row);
    }
    let brief = Criterion::default().sample_size(20).warm_up_time(Duration::from_millis(300));
    let mut criterion = brief.measurement_time(Duration::from_secs(2)).configure_from_args();
    for group in [against_fill, backends, methods, instruction_sets, against_code_by_hand, one_shot, threads]
    {
        group(&mut criterion);
    }
    criterion.final_summary();
}
