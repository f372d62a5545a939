//! Values, matrices and reports, in each format.

use std::f64::consts::FRAC_1_SQRT_2;

use serde_json::Value;
use wigner_big_d::{Complex, DoubleDouble, Rotation, big_d_matrix, small_d_matrix};

use crate::*;

fn number(line: &str) -> f64 {
    run(line).trim().parse().unwrap()
}

#[test]
fn every_spelling_is_read_without_a_double_dash() {
    for angle in ["-pi/2", "-90deg", "-1.5707963267948966", "-15707963267948966e-16", "-2pi/4", "-.5pi"] {
        assert!((number(&format!("d 1/2 0.5 -1/2 {angle}")) - FRAC_1_SQRT_2).abs() < 2e-16, "{angle}");
    }
    for method in ["jacobi", "jacobi-plain", "jacobi-explicit", "wigner", "fourier"] {
        assert!(
            (number(&format!("d --method {method} 17 17 0 pi/2 --threads 1")) + 0.368_556_318_029_305_3)
                .abs()
                < 1e-15
        );
    }
    assert_eq!(run("d 1 0 0 60deg --precision f32 --rounded"), "0.49999997\n");
}

#[test]
fn angles_do_not_pass_through_f64() {
    let half: DoubleDouble = run("d 1 0 0 60deg --precision dd").trim().parse().unwrap();
    assert!((half - DoubleDouble::from(0.5)).abs().to_f64() < 1e-31);
    assert!(run("d 1 0 0 0.1 --precision dd").starts_with("0.995004165278025766095561987803"));
}

#[test]
fn bits_need_rug_and_are_rounded_up_to_a_compiled_size() {
    if has_mpfr() {
        let cosine = "0.99500416527802576609556198780387029483857622541508403595935274468526591021824046";
        assert!(run("d 1 0 0 0.1 --precision 300").starts_with(cosine));
        assert!(run("check 5 1 --precision dd").contains("holds"));
    } else {
        assert_refused(feed("d 1 0 0 1 --precision 256", b""), &["256", "--features rug"]);
        assert_refused(feed("check 1 1 --precision dd", b""), &["--precision dd", "--features rug"]);
    }
}

#[test]
fn every_format_reads_back_to_the_library_s_matrix() {
    let expected = big_d_matrix(1.5, &Rotation::from_euler(0.3, 1.1, -0.7).unwrap()).unwrap();
    let line = "big-d 3/2 0.3 1.1 -0.7";

    let table = run(line);
    let rows: Vec<Vec<&str>> = table.lines().map(|row| row.split_whitespace().collect()).collect();
    assert_eq!(rows[0], ["m\\k", "-3/2", "-1/2", "1/2", "3/2"]);
    assert_eq!(
        rows[1..]
            .iter()
            .flat_map(|row| &row[1..])
            .map(|cell| cell.parse().unwrap())
            .collect::<Vec<Complex<f64>>>(),
        expected.as_slice()
    );

    let csv = run(&format!("{line} --format csv"));
    assert_eq!((csv.lines().next(), csv.lines().count()), (Some("m,k,re,im"), 17));
    for row in csv.lines().skip(1) {
        let cells: Vec<f64> = row.split(',').map(|cell| cell.parse().unwrap()).collect();
        assert_eq!(expected[(cells[0], cells[1])], Complex::new(cells[2], cells[3]));
    }

    let json: Value = serde_json::from_str(&run(&format!("{line} --format json"))).unwrap();
    assert_eq!(json["m"][0], -1.5);
    assert!((json["im"][0][1].as_f64().unwrap() - expected[(-1.5, -0.5)].im).abs() < 1e-15);

    let bytes = feed(&format!("{line} --format npy"), b"").stdout;
    let npy = npyz::NpyFile::new(&bytes[..]).unwrap();
    assert_eq!(npy.shape(), [4, 4]);
    assert_eq!(npy.into_vec::<Complex<f64>>().unwrap(), expected.as_slice());

    let bytes = feed("matrix 2 0.5 --format npy --precision f32", b"").stdout;
    assert_eq!(
        npyz::NpyFile::new(&bytes[..]).unwrap().into_vec::<f32>().unwrap(),
        small_d_matrix(2, 0.5).unwrap().as_slice()
    );
    assert_eq!(
        run("matrix 1/2 0 --format csv"),
        "m,k,d\n-0.5,-0.5,1.0\n-0.5,0.5,0.0\n0.5,-0.5,0.0\n0.5,0.5,1.0\n"
    );
}

#[test]
fn a_quaternion_keeps_its_sign() {
    assert!(run("big-d 1/2 --quaternion -2,0,0,0 --format csv").contains("\n-0.5,-0.5,-1.0,0.0\n"));
}

#[test]
fn the_check_fails_wigners_sum_and_passes_the_default() {
    let failed = feed("check 40 90deg --method wigner --format json", b"");
    let report: Value = serde_json::from_slice(&failed.stdout).unwrap();
    assert_eq!(failed.status.code(), Some(1));
    assert!(report["max_error"].as_f64().unwrap() > 1e-6 && report["within_budget"] == false);
    for options in ["", "--rounded", "--precision f32", "--method jacobi"] {
        assert!(run(&format!("check 40 90deg {options}")).contains("holds"));
    }
}

#[test]
fn losing_half_the_digits_gets_a_warning() {
    for line in [
        "d 40 0 0 1.5 --method wigner",
        "matrix 40 1.5 --method jacobi-explicit",
        "big-d 40 0 1.5 0 --method wigner",
    ] {
        let output = feed(line, b"");
        assert!(
            output.status.success() && text(&output.stderr).starts_with("warning: the sum lost"),
            "{line}"
        );
    }
    assert!(text(&feed("d --input - --method wigner", b"1,0,0,1\n40,0,0,1.5").stderr).contains("line 2"));
    run("matrix 10 pi/2 --method wigner");
}

#[test]
fn bad_input_gets_one_line_and_exit_2() {
    for (line, words) in [
        ("d 2 3 0 1", &["m = 3", "j = 2"][..]),
        ("d 2 1/2 0 1", &["m = 1/2"]),
        ("d 0.3 0 0 1", &["0.3", "half-integer"]),
        ("matrix -1 1", &["j = -1", "negative"]),
        ("matrix 1 nan", &["nan", "finite"]),
        ("big-d 1 0 -inf 0", &["-inf", "finite"]),
        ("matrix 1 1e39 --precision f32", &["1e39", "finite"]),
        ("matrix 1000000 1", &["16 GiB"]),
        ("d 20000000 0 0 1", &["10000000"]),
        ("d 2001 0 0 1 --method fourier", &["2000"]),
        ("d 3000 0 0 1 --method wigner", &["wigner", "f64"]),
        ("d 1 0 0 1 --precision 5000", &["5000", "4096"]),
        ("d 1 0 0 1 --precision dd --format npy", &["npy"]),
        ("d 1 0 0 1 --precision dd --rounded", &["f32 and f64"]),
        ("d 1 0", &["<K>"]),
        ("big-d 1 --quaternion 0,0,0,0", &["zero"]),
        ("big-d 1 --quaternion 1,0,0", &["1,0,0", "four"]),
        ("d --input no-such-file", &["no-such-file"]),
        ("plot 1 0 0 --to -1", &["--to"]),
        ("plot 1 0 0 --output d.png", &[".png", "SVG"]),
        ("paper --output . --j-max 1000", &["1000", "200"]),
    ] {
        assert_refused(feed(line, b""), words);
    }
}

#[test]
fn a_file_is_written_whole_or_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let inside = |line| command(line).current_dir(&folder).output().unwrap();
    printed(inside("matrix 0 1 --output d.csv"));
    assert_refused(inside("matrix 0.3 1 --output d.csv"), &["0.3"]);
    assert_refused(inside("matrix 1 1 --output missing/d.csv"), &["missing/d.csv"]);
    assert_eq!(std::fs::read_to_string(folder.path().join("d.csv")).unwrap(), "m,k,d\n0,0,1.0\n");
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for format in ["table", "npy"] {
        let mut child = command(&format!("matrix 200 1 --format {format}")).spawn().unwrap();
        drop(child.stdout.take());
        printed(child.wait_with_output().unwrap());
    }
}

#[test]
fn there_is_a_version_and_help_with_examples() {
    assert_eq!(run("--version"), format!("wigner {}\n", env!("CARGO_PKG_VERSION")));
    assert!(run("--help").contains("wigner big-d 81/2 0.3 1.1 0.7"));
}

#[test]
fn coupling_coefficients_come_as_numbers_or_exactly() {
    assert_eq!(run("3j 1 1 2 1 -1 0 --exact"), "sqrt(1/30)\n");
    assert_eq!(run("9j 1 1 1 1 1 1 1 1 0 --exact"), "1/18\n");
    assert_eq!(number("cg 1/2 -1/2 1/2 1/2 0 0"), -FRAC_1_SQRT_2);
    assert!(run("6j 1 1 1 1 1 1 --precision dd").contains(&"6".repeat(29)));
    assert_refused(feed("6j 1 1 1", b""), &["takes 6 numbers, not 3"]);
}
