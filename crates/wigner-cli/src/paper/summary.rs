//! Each of the paper's claims beside our measurement.

use wigner_big_d::Method;

use super::measure::{ErrorPoint, MAP_SPIN, MESHES, Study, largest};

pub fn write(study: &Study) -> String {
    let rows = [figure_1(study), figure_2(study), figure_3(study), figure_4(study)];
    let mut text = format!(
        "# The paper's claims, and our measurements\n\n\
         The paper is B.-L. Wang, F. Gao, L.-J. Wang and Y. Sun, arXiv:2208.03691. Its Jacobi method is\n\
         `jacobi-plain` here, and `jacobi` is our default. All values are f64, against double-double at the\n\
         same angles. Figures 2 and 4 go up to j = {}.\n\n\
         | figure | the paper reports | we measure |\n|---|---|---|\n",
        study.j_max
    );
    for (figure, claims) in (1..).zip(rows) {
        text.extend(claims.iter().map(|(claim, found)| format!("| {figure} | {claim} | {found} |\n")));
    }
    text
}

type Claims = Vec<(&'static str, String)>;

fn first_past<'a>(limit: f64, mut points: impl Iterator<Item = &'a ErrorPoint>) -> String {
    points
        .find(|point| point.error > limit)
        .map_or("not in this range".into(), |point| format!("at j = {}", point.j))
}

fn for_each(methods: &[Method], found: impl Fn(Method) -> String) -> String {
    methods.iter().map(|&method| format!("`{method}`: {}", found(method))).collect::<Vec<_>>().join("; ")
}

const STABLE: [Method; 3] = [Method::Fourier, Method::JacobiPlain, Method::Jacobi];

fn figure_1(study: &Study) -> Claims {
    let inside = &study.curve[1..study.curve.len() - 1];
    let zeros = inside.windows(2).filter(|pair| pair[0].1 * pair[1].1 < 0.0).count();
    vec![("d^30_(-2,0) oscillates rapidly", format!("{zeros} zeros between 0 and 180 degrees"))]
}

fn figure_2(study: &Study) -> Claims {
    let of = |method| study.largest_errors.iter().filter(move |point| point.method == method);
    let growth = |method| {
        let top = largest(of(method).map(|point| point.error));
        format!("passes 1e-10 {}, and reaches {top:.1e}", first_past(1e-10, of(method)))
    };
    vec![
        ("Wigner's sum passes 1e-10 near j = 25, and grows exponentially", growth(Method::Wigner)),
        ("So does the explicit Jacobi sum", growth(Method::JacobiExplicit)),
        (
            "Fourier and the Jacobi recurrence stay near 1e-14",
            for_each(&STABLE, |method| {
                format!("at most {:.1e}", largest(of(method).map(|point| point.error)))
            }),
        ),
    ]
}

fn figure_3(study: &Study) -> Claims {
    let maps = |method| study.maps.iter().filter(move |map| map.method == method);
    let errors = |method| maps(method).flat_map(|map| map.errors.as_slice()).copied();
    let median = |method| {
        let mut sorted: Vec<f64> = errors(method).collect();
        sorted.sort_by(f64::total_cmp);
        sorted[sorted.len() / 2]
    };
    let spread = |method| format!("median {:.1e}, at most {:.1e}", median(method), largest(errors(method)));

    let entries = maps(Method::Wigner).flat_map(|map| map.errors.entries().map(|entry| (map.degrees, entry)));
    let peak = entries.max_by(|a, b| a.1.2.total_cmp(b.1.2));
    let peak =
        peak.map(|(degrees, (m, k, error))| format!("{error:.1e} at m = {m}, k = {k}, {degrees} degrees"));
    let corners =
        maps(Method::Wigner).filter(|map| map.degrees == 90).map(|map| map.errors[(MAP_SPIN, MAP_SPIN)]);

    let follows = |method| {
        let better = errors(Method::Wigner).zip(errors(Method::Fourier)).map(|(a, b)| a.min(b));
        let close = errors(method).zip(better).filter(|(ours, better)| *ours <= 10.0 * better).count();
        format!(
            "within a factor of 10 of it, or better, on {}% of entries",
            100 * close / errors(method).count()
        )
    };
    vec![
        ("Fourier's error is 1e-14 to 1e-15 everywhere", spread(Method::Fourier)),
        (
            "Wigner's ranges from 1e-5 (m, k near 0, at 90 degrees) to 1e-20 (corners)",
            format!(
                "from {} to {:.1e} in a corner at 90 degrees",
                peak.unwrap_or_default(),
                largest(corners)
            ),
        ),
        ("Jacobi follows the better of the two", for_each(&STABLE[1..], follows)),
    ]
}

fn figure_4(study: &Study) -> Claims {
    let of = |method, mesh| {
        study
            .integrals
            .iter()
            .filter(move |(size, point)| *size == mesh && point.method == method)
            .map(|(_, point)| point)
    };
    let by_mesh = |method| {
        MESHES.map(|mesh| format!("{} with {mesh} points", first_past(1e-8, of(method, mesh)))).join(", ")
    };
    let finest = MESHES[MESHES.len() - 1];
    vec![
        ("Wigner's passes 1e-8 from j near 35, whatever the mesh", by_mesh(Method::Wigner)),
        ("Fourier and Jacobi are limited by the mesh", format!("past 1e-8: {}", for_each(&STABLE, by_mesh))),
        (
            "They reach about 1e-16 for j up to 100, with 200 points",
            for_each(&STABLE, |method| {
                format!("at most {:.1e}", largest(of(method, finest).map(|point| point.error)))
            }),
        ),
    ]
}
