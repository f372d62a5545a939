//! The quick ways against exact integers, and both against closed forms and identities.

use fastrand::Rng;
use wigner_coupling::*;

fn halves<const N: usize>(twice: [i64; N]) -> [HalfInt; N] {
    twice.map(|twice| HalfInt::from_twice(twice).unwrap())
}

/// One of `low`, `low + 2` ... `high`, and often an end.
fn between(random: &mut Rng, low: i64, high: i64) -> i64 {
    let steps = (high - low).max(0) / 2;
    low + 2 * random.i64(-steps / 16..=steps + steps / 16).clamp(0, steps)
}

fn coupled(random: &mut Rng, a: i64, b: i64) -> i64 {
    between(random, (a - b).abs(), a + b)
}

fn coupled_twice(random: &mut Rng, [a, b]: [i64; 2], [c, d]: [i64; 2]) -> i64 {
    between(random, (a - b).abs().max((c - d).abs()), (a + b).min(c + d))
}

#[track_caller]
fn assert_last_place(symbol: Symbol) {
    let exact = symbol.exact().unwrap();
    let (double, single) = (symbol.value::<f64>().unwrap(), symbol.value::<f32>().unwrap());
    let (right, right_single) = (exact.to_real::<f64>(), exact.to_real::<f32>());
    assert!(
        right.next_down() <= double && double <= right.next_up(),
        "{symbol:?}: {double:e}, not {right:e}"
    );
    assert!(right_single.next_down() <= single && single <= right_single.next_up(), "{symbol:?}");
    assert!(right != 0.0 || double.to_bits() == 0, "{symbol:?}");
}

#[test]
fn random_symbols_are_right_to_the_last_place() -> Result<()> {
    let random = &mut Rng::with_seed(18);
    for (most, count) in [(6, 3000), (40, 1500), (200, 600), (2000, 60), (20_000, 2)] {
        for _ in 0..count {
            let [a, b, d, e] = [(); 4].map(|()| random.i64(0..=most));
            let (c, m1, m2) = (coupled(random, a, b), between(random, -a, a), between(random, -b, b));
            assert_last_place(Symbol::three_j(halves([a, b, c]), halves([m1, m2, -m1 - m2]))?);
            assert_last_place(Symbol::clebsch_gordan(
                halves([a, m1]),
                halves([b, m2]),
                halves([c, m1 + m2]),
            )?);
            let third = coupled(random, c, d);
            assert_last_place(Symbol::six_j(
                halves([a, b, c]),
                halves([d, third, coupled_twice(random, [a, third], [b, d])]),
            )?);
            if most <= 200 {
                let (f, g, h) = (coupled(random, d, e), coupled(random, a, d), coupled(random, b, e));
                let bottom = halves([g, h, coupled_twice(random, [c, f], [g, h])]);
                assert_last_place(Symbol::nine_j(halves([a, b, c]), halves([d, e, f]), bottom)?);
            }
        }
    }
    Ok(())
}

#[test]
fn rows_hold_the_single_symbols_and_are_normalised() -> Result<()> {
    let random = &mut Rng::with_seed(19);
    for trial in 0..200 {
        let b = random.i64(0..300);
        let c = if trial % 4 == 0 { b } else { random.i64(0..300) };
        let m2 = between(random, -b, b);
        let m3 = if trial % 4 == 0 { -m2 } else { between(random, -c, c) };
        let d = random.i64(0..300);
        let (e, f) = (coupled(random, d, c), coupled(random, d, b));
        let threes = three_j_range::<f64>(halves([b, c]), halves([m2, m3]))?;
        let sixes = six_j_range::<f64>(halves([b, c]), halves([d, e, f]))?;
        for (row, weight) in [(&threes, 1), (&sixes, d + 1)] {
            let mut norm = 0.0;
            for (a, value) in (row.lowest.twice()..).step_by(2).zip(&row.values) {
                let single: f64 = match std::ptr::eq(row, &threes) {
                    true => three_j(halves([a, b, c]), halves([-m2 - m3, m2, m3]))?,
                    false => six_j(halves([a, b, c]), halves([d, e, f]))?,
                };
                assert!((value - single).abs() <= f64::EPSILON * single.abs());
                norm += ((a + 1) * weight) as f64 * value * value;
            }
            assert!((norm - 1.0).abs() < 1e-14, "{norm} for {b} {c} {d} {e} {f}");
        }
    }
    Ok(())
}

#[test]
fn closed_forms_and_accidental_zeros() -> Result<()> {
    assert_eq!(Symbol::three_j([1, 1, 2], [0, 0, 0])?.exact()?.to_string(), "sqrt(2/15)");
    assert_eq!(Symbol::clebsch_gordan([0.5, -0.5], [0.5, 0.5], [0, 0])?.exact()?.to_string(), "-sqrt(1/2)");
    assert_eq!(Symbol::three_j([3, 3, 2], [2, -2, 0])?.exact()?.to_string(), "0");
    assert_eq!(six_j::<f64>([1, 2, 2], [3, 2, 2])?, 0.0);
    assert_eq!(
        six_j::<DoubleDouble>([1, 1, 1], [1, 1, 1])?,
        DoubleDouble::from(1.0) / DoubleDouble::from(6.0)
    );
    // (j j 2; m -m 0) has the factor 3 m^2 - j (j + 1).
    assert_eq!(three_j::<f64>([9408, 9408, 2], [5432, -5432, 0])?, 0.0);
    assert!((gaunt::<f64>([7, 7, 0], [2, -2, 0])? - (0.25 / std::f64::consts::PI).sqrt()).abs() < 1e-16);
    Ok(())
}

#[test]
fn a_million_keeps_regges_symmetry() -> Result<()> {
    let found: f64 = three_j([1_000_000, 800_000, 900_000], [3000, -1000, -2000])?;
    let turned: f64 = three_j([800_000, 900_000, 1_000_000], [-1000, -2000, 3000])?;
    let regge: f64 = three_j([1_000_000, 848_500, 851_500], [-100_000, 49_500, 50_500])?;
    assert!(
        found.abs() > 1e-9 && (found - turned).abs() < 1e-21 && (found.abs() - regge.abs()).abs() < 1e-21
    );
    Ok(())
}

#[test]
fn bad_numbers_are_refused_and_broken_rules_give_zero() -> Result<()> {
    for (j, m) in [([1, 1, 3], [0, 0, 0]), ([1, 1, 1], [1, 1, 0]), ([1, 1, 2], [2, -2, 0])] {
        assert_eq!(three_j::<f64>(j, m)?, 0.0);
    }
    assert_eq!(six_j::<f64>([0.5, 0.5, 0.5], [0.5, 0.5, 0.5])?, 0.0);
    let message = |outcome: Result<f64>| outcome.unwrap_err().to_string();
    assert!(message(three_j([-1, 1, 1], [0, 0, 0])).contains("-1"));
    assert!(message(three_j([1, 1, 1], [0.5, -0.5, 0.0])).contains("j - m"));
    assert!(message(six_j([1, 1, 2_000_000], [1, 1, 1])).contains("limit"));
    assert!(message(gaunt([0.5, 0.5, 1.0], [0.5, -0.5, 0.0])).contains("integer"));
    let huge = Symbol::six_j([900_000; 3], [900_000; 3])?.exact();
    assert!(huge.unwrap_err().to_string().contains("minutes"));
    Ok(())
}

#[test]
fn a_row_of_high_spin_is_normalised() -> Result<()> {
    for (j, m) in [([200_000, 150_000], [70_000, -3]), ([100_000, 100_000], [2, -2])] {
        let row = three_j_range::<f64>(j, m)?;
        let squares = (row.lowest.twice()..).step_by(2).zip(row.values).map(|(j, f)| (j + 1) as f64 * f * f);
        assert!((squares.sum::<f64>() - 1.0).abs() < 1e-12);
    }
    Ok(())
}

#[test]
fn a_9j_symbol_of_high_spin_reduces_to_a_6j() -> Result<()> {
    // With a zero in the corner it is a 6j symbol.
    let found = Symbol::nine_j([1000, 900, 800], [700, 1000, 800], [600, 600, 0])?.exact()?.to_real::<f64>();
    let six: f64 = six_j([1000, 900, 800], [1000, 700, 600])?;
    assert!((found * (1601.0_f64 * 1201.0).sqrt() / six - 1.0).abs() < 1e-15);
    Ok(())
}

/// Accidental zeros are among these, and so is the first call.
#[test]
fn low_spins_allocate_nothing() {
    let random = &mut Rng::with_seed(20);
    let mut zeros = 0;
    let allocations = allocation_counter::measure(|| {
        for _ in 0..20_000 {
            let [a, b, d, e] = [(); 4].map(|()| random.i64(0..=10));
            let (c, f) = (coupled(random, a, b), coupled(random, d, e));
            let (g, h) = (coupled(random, a, d), coupled(random, b, e));
            let i = coupled_twice(random, [c, f], [g, h]);
            let (m1, m2) = (between(random, -a, a), between(random, -b, b));
            let values: [Result<f64>; 3] = [
                three_j(halves([a, b, c]), halves([m1, m2, -m1 - m2])),
                six_j(halves([a, b, c]), halves([f, i, g])),
                nine_j(halves([a, b, c]), halves([d, e, f]), halves([g, h, i])),
            ];
            zeros += values.into_iter().filter(|value| *value.as_ref().unwrap() == 0.0).count();
        }
    });
    assert_eq!(allocations.count_total, 0);
    assert!(zeros > 100);
}

#[test]
fn small_9j_symbols_are_zero_only_where_they_should_be() -> Result<()> {
    let random = &mut Rng::with_seed(21);
    for _ in 0..20_000 {
        let [a, b, d, e] = [(); 4].map(|()| random.i64(1..=6));
        let [c, f, g, h] = [[a, b], [d, e], [a, d], [b, e]].map(|[x, y]| coupled(random, x, y));
        let bottom = halves([g, h, coupled_twice(random, [c, f], [g, h])]);
        assert_last_place(Symbol::nine_j(halves([a, b, c]), halves([d, e, f]), bottom)?);
    }
    Ok(())
}

#[test]
fn long_rows_are_right_to_the_last_place() -> Result<()> {
    let random = &mut Rng::with_seed(22);
    for (j, m) in
        [([2000, 1990], [0, 0]), ([1500, 1500], [7, 7]), ([2000, 900], [1999, -900]), ([9000, 8000], [5, 1])]
    {
        let row = three_j_range::<f64>(j, m)?;
        for _ in 0..4 {
            let place = random.usize(..row.values.len());
            let j1 = row.lowest.twice() / 2 + place as i64;
            let right: f64 =
                Symbol::three_j([j1, j[0], j[1]], [-m[0] - m[1], m[0], m[1]])?.exact()?.to_real();
            let found = row.values[place];
            assert!(right.next_down() <= found && found <= right.next_up(), "{j1} {j:?} {m:?}: {found:e}");
        }
    }
    Ok(())
}

/// Euclid's method judges the reduction, and the value judges the fraction.
#[test]
fn an_exact_symbol_prints_in_lowest_terms() -> Result<()> {
    let random = &mut Rng::with_seed(24);
    for _ in 0..3000 {
        let [a, b, d, e] = [(); 4].map(|()| random.i64(0..=16));
        let (c, m1, m2) = (coupled(random, a, b), between(random, -a, a), between(random, -b, b));
        let f = coupled_twice(random, [a, e], [b, d]);
        let symbols = [
            Symbol::clebsch_gordan(halves([a, m1]), halves([b, m2]), halves([c, m1 + m2]))?,
            Symbol::six_j(halves([a, b, c]), halves([d, e, f]))?,
        ];
        for symbol in symbols {
            let text = symbol.exact()?.to_string();
            let fraction = text.trim_matches(|letter: char| !letter.is_ascii_digit());
            let (above, below) = fraction.split_once('/').unwrap_or((fraction, "1"));
            let [above, below] = [above, below].map(|digits| digits.parse::<u128>().unwrap());
            let (mut common, mut rest) = (above, below);
            while rest > 0 {
                (common, rest) = (rest, common % rest);
            }
            assert_eq!(common, 1, "{text}");
            let mut size = above as f64 / below as f64;
            if text.contains("sqrt") {
                assert!([above, below].iter().any(|n| n.isqrt().pow(2) != *n), "{text}");
                size = size.sqrt();
            }
            let printed = if text.starts_with('-') { -size } else { size };
            assert!((printed - symbol.value::<f64>()?).abs() < 1e-15, "{text}");
        }
    }
    Ok(())
}

#[test]
fn both_sides_of_the_last_spin_that_takes_binomials() -> Result<()> {
    let random = &mut Rng::with_seed(29);
    for _ in 0..4000 {
        let (a, b) = (random.i64(14..=22), random.i64(14..=22));
        let c = coupled_twice(random, [a, b], [11 + (a + b) % 2, 11]);
        let (x, y) = (between(random, -a, a), between(random, -b, b));
        assert_last_place(Symbol::three_j(halves([a, b, c]), halves([x, y, -x - y]))?);
        assert_last_place(Symbol::clebsch_gordan(halves([a, x]), halves([b, y]), halves([c, x + y]))?);
    }
    Ok(())
}

#[test]
fn zero_outside_gives_zero_just_where_the_plain_function_refuses() -> Result<()> {
    let random = &mut Rng::with_seed(30);
    for _ in 0..20_000 {
        let j = halves([0; 3].map(|_| random.i64(-1..4)));
        let m = halves([0; 3].map(|_| random.i64(-2..3)));
        let pairs = [[j[0], m[0]], [j[1], m[1]], [j[2], m[2]]];
        let or_zero = |plain: Result<f64>| plain.unwrap_or(0.0);
        assert_eq!(zero_outside::three_j::<f64>(j, m)?, or_zero(three_j(j, m)));
        assert_eq!(zero_outside::six_j::<f64>(j, m)?, or_zero(six_j(j, m)));
        assert_eq!(zero_outside::nine_j::<f64>(j, j, m)?, or_zero(nine_j(j, j, m)));
        assert_eq!(
            zero_outside::clebsch_gordan::<f64>(pairs[0], pairs[1], pairs[2])?,
            or_zero(clebsch_gordan(pairs[0], pairs[1], pairs[2]))
        );
    }
    Ok(())
}

#[test]
fn real_coefficients_are_orthonormal_and_multiples_of_the_real_gaunt() -> Result<()> {
    for l @ [l1, l2, total] in [[1_i32, 1, 2], [2, 3, 3], [4, 2, 4], [3, 3, 3]] {
        let array: Vec<DoubleDouble> = real_clebsch_gordan_array(l)?;
        let side = 2 * total as usize + 1;
        for (a, b) in (0..side).flat_map(|a| (0..side).map(move |b| (a, b))) {
            let overlap: DoubleDouble = array.chunks(side).map(|line| line[a] * line[b]).sum();
            assert!((overlap - f64::from(u8::from(a == b))).to_f64().abs() < 1e-30);
        }
        let at_zero = array[array.len() / 2].to_f64();
        let orders =
            (-l1..=l1).flat_map(|a| (-l2..=l2).flat_map(move |b| (-total..=total).map(move |c| [a, b, c])));
        for (m, entry) in orders.zip(&array) {
            let difference =
                real_gaunt::<f64>(l, m)? * at_zero - real_gaunt::<f64>(l, [0; 3])? * entry.to_f64();
            assert!(difference.abs() < 1e-16, "{l:?} {m:?}");
        }
    }
    Ok(())
}
