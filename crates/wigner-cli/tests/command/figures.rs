//! `wigner plot` and `wigner paper`.

use crate::*;

#[test]
fn a_plot_follows_d() {
    // d^1_00 = cos theta falls all the way, and y runs down the page.
    let svg = run("plot 1 0 0");
    let points = svg.rsplit("points=\"").next().unwrap().split('"').next().unwrap().split_whitespace();
    let heights: Vec<f64> = points.map(|point| point.split_once(',').unwrap().1.parse().unwrap()).collect();
    let share = |index: usize| (heights[index] - heights[0]) / (heights[720] - heights[0]);
    assert!(heights.is_sorted() && (share(240) - 0.25).abs() < 1e-3 && svg.contains("θ (degrees)"));
    for line in [
        "plot 0 0 0",
        "plot 16 16 -16 --to 2e-10",
        "plot 500 500 -500 --to 0.01",
        "plot 1/2 1/2 -1/2 --from -4pi",
    ] {
        assert!(!run(line).contains("NaN"), "{line}");
    }
}

#[test]
fn a_short_study_shows_the_sums_failing_and_the_rest_holding() {
    let folder = tempfile::tempdir().unwrap();
    let summary = printed(command("paper --output new --j-max 26").current_dir(&folder).output().unwrap());
    let read = |name: &str| std::fs::read_to_string(folder.path().join("new").join(name)).unwrap();
    assert_eq!(read("summary.md"), summary);
    assert!(summary.contains("28 zeros"));
    for figure in 1..=4 {
        assert!(read(&format!("figure{figure}.svg")).trim_end().ends_with("</svg>"));
    }
    let value = |csv: &str, key: &str| {
        csv.lines().find_map(|line| line.strip_prefix(key)).unwrap().parse::<f64>().unwrap()
    };

    let errors = read("figure2.csv");
    assert_eq!((errors.lines().next(), errors.lines().count()), (Some("j,method,max_error"), 1 + 53 * 5));
    assert!(value(&errors, "26,wigner,") > 1e-10 && value(&errors, "25.5,jacobi-explicit,") > 1e-10);
    assert!(value(&errors, "26,jacobi,") < 2e-15 && value(&errors, "26,fourier,") < 2e-15);
    assert!(value(&read("figure3.csv"), "wigner,90,0,0,") > 1e-8);
    let integrals = read("figure4.csv");
    assert!(value(&integrals, "26,jacobi,50,") > 1e-8 && value(&integrals, "26,jacobi,200,") < 1e-15);
}
