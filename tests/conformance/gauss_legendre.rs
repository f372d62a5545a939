//! Gauss-Legendre rules.

use wigner_big_d::*;

use crate::support::*;

fn check_exactness<T: Real>(n: usize) {
    let rule = gauss_legendre::<T>(n).unwrap();
    assert!(rule.nodes().is_sorted() && rule.nodes().len() == n);
    for degree in [0, 1, 2, n, 2 * n - 2, 2 * n - 1].into_iter().filter(|&degree| degree < 2 * n) {
        let terms = rule
            .nodes()
            .iter()
            .zip(rule.weights())
            .map(|(z, w)| num_traits::pow(z.widen(), degree) * w.widen());
        let integral = terms.fold(T::zero().widen(), |sum, term| sum + term);
        let exact = T::Wide::from_f64(if degree % 2 == 0 { 2.0 } else { 0.0 })
            / T::Wide::from_f64(degree as f64 + 1.0);
        assert!(
            T::narrow(&(integral - exact).abs()) <= T::unit() * T::from_f64(2.0),
            "{n} points, degree {degree}"
        );
    }
}

#[test]
fn rules_are_exact_on_polynomials() {
    for n in (1..=20).chain([64, 201]) {
        check_exactness::<f32>(n);
        check_exactness::<f64>(n);
        check_exactness::<Dd>(n);
        #[cfg(feature = "rug")]
        check_exactness::<Mp<300>>(n);
    }
    check_exactness::<f64>(10_000);
}

/// gauss-quad uses Bogaert's asymptotic series and tables, where we iterate.
#[test]
fn rules_match_gauss_quad() {
    for n in [2, 5, 50, 101, 1000, 10_000] {
        let mut theirs =
            gauss_quad::GaussLegendre::new(n.try_into().unwrap()).as_node_weight_pairs().to_vec();
        theirs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let ours = gauss_legendre::<f64>(n).unwrap();
        for ((node, weight), theirs) in ours.nodes().iter().zip(ours.weights()).zip(theirs) {
            assert!(
                (node - theirs.0).abs() < 1e-15 && (weight / theirs.1 - 1.0).abs() < 2e-15,
                "{n} points, at {node}"
            );
        }
    }
}

/// Double-double finds each root by Newton's method on the recurrence, where f64 sums a series.
#[test]
fn short_rules_are_the_wide_ones_rounded() {
    for n in (60..=70).chain([129, 1000, 2001]) {
        let (short, wide) = (gauss_legendre::<f64>(n).unwrap(), gauss_legendre::<Dd>(n).unwrap());
        let pairs = short.nodes().iter().zip(wide.nodes()).chain(short.weights().iter().zip(wide.weights()));
        for (&short, wide) in pairs {
            assert!(
                (Dd::from(short) - wide).abs().to_f64() <= 0.51 * f64::EPSILON * short.abs(),
                "{n} points"
            );
        }
    }
}

#[test]
fn ten_million_points_integrate_an_oscillation() {
    let rule = gauss_legendre::<f64>(10_000_000).unwrap();
    assert!(rule.nodes().is_sorted());
    let terms = rule.nodes().iter().zip(rule.weights()).map(|(z, w)| Dd::from(w * (64.0 * z).cos()));
    assert!((terms.fold(Dd::from(0), |sum, term| sum + term).to_f64() - 64_f64.sin() / 32.0).abs() < 1e-16);
    crate::errors::assert_refused(gauss_legendre::<f64>(10_000_001), &["10000001", "10000000"]);
}
