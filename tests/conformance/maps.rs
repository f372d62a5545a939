//! The transforms on grids: against harmonics and series that other recurrences make, and against double-double.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use allocation_counter::measure;
use fastrand::Rng;
use wigner_big_d::*;

use crate::support::*;

fn noise(rng: &mut Rng, length: usize) -> Vec<f64> {
    (0..length).map(|_| rng.f64() - 0.5).collect()
}

/// The a_lm of a real field with a white spectrum.
fn sky(rng: &mut Rng, l_max: usize) -> Vec<C64> {
    let mut alm = random_complex(rng, (l_max + 1) * (l_max + 2) / 2);
    alm[..=l_max].iter_mut().for_each(|a| a.im = 0.0);
    alm
}

fn in_type<T: Real>(numbers: &[C64]) -> Vec<Complex<T>> {
    numbers.iter().map(|z| Complex::new(T::from_f64(z.re), T::from_f64(z.im))).collect()
}

fn rms(numbers: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = numbers.len() as f64;
    (numbers.map(|x| x * x).sum::<f64>() / count).sqrt()
}

/// Latitudes with poles, mirror images and repeats, and longitudes in any equal steps.
fn random_coordinates(rng: &mut Rng) -> [Vec<f64>; 2] {
    let mut lat = vec![77.0];
    for _ in 0..rng.usize(..45) {
        let earlier = lat[rng.usize(..lat.len())];
        lat.push(
            [90.0, -90.0, 0.0, earlier, -earlier, -earlier]
                .get(rng.usize(..16))
                .copied()
                .unwrap_or(180.0 * rng.f64() - 90.0),
        );
    }
    let step = if rng.bool() { 360.0 / f64::from(rng.u8(3..)) } else { 0.01 + 30.0 * rng.f64() };
    let (first, step) =
        (f64::from(rng.u8(..)) * f64::from(rng.u8(..2)), if rng.bool() { step } else { -step });
    [lat, (0..rng.u8(1..40)).map(|index| first + f64::from(index) * step).collect()]
}

fn on_any_grid<T: Real>(cases: u64, options: &Options, tolerance: f64) -> Result<()> {
    for seed in 0..cases {
        let rng = &mut Rng::with_seed(seed);
        let twice_l = rng.i64(0..60) * if seed % 4 == 0 { 1 } else { 2 };
        let steps = if seed % 3 == 0 { twice_l / 2 } else { twice_l / 16 };
        let twice_s = (twice_l % 2 + 2 * rng.i64(0..=steps)) * if rng.bool() { 1 } else { -1 };
        let layout = Layout::<T>::complex_harmonics(half(twice_l), half(twice_s.abs()))?;
        let [lat, lon] = random_coordinates(rng);
        let (fields, length) = (rng.usize(1..7), layout.shape()[0]);
        let data = in_type::<T>(&random_complex(rng, fields * length));
        let options = &options.clone().spin(half(twice_s));
        let maps: Vec<Complex<T>> =
            SphereGrid::from_lat_lon(&lat, &lon)?.synthesis(&layout, &data, &[fields, length], 1, options)?;

        let exact = SphereGrid::<Dd>::from_lat_lon(&lat, &lon)?;
        for _ in 0..6 {
            let (field, ring, point) = (rng.usize(..fields), rng.usize(..lat.len()), rng.usize(..lon.len()));
            let harmonics = spin_weighted_harmonics(
                half(twice_s),
                half(twice_l),
                &[exact.theta()[ring]],
                &[exact.phi()[point]],
            )?;
            let terms = harmonics.iter().zip(&data[field * length..]);
            let expected: Complex<Dd> =
                terms.map(|(y, a)| y * Complex::new(convert::<T, Dd>(&a.re), convert(&a.im))).sum();
            let found = &maps[(field * lat.len() + ring) * lon.len() + point];
            assert_close(
                std::slice::from_ref(found),
                &[expected],
                tolerance * (1.0 + twice_l as f64).powi(2),
            );
        }
    }
    Ok(())
}

/// The values have a size of about l_max / 4, and their relative error grows like l_max.
#[test]
fn a_synthesis_on_any_grid_is_the_sum_of_its_harmonics() -> Result<()> {
    for options in with_each_instruction_set() {
        on_any_grid::<f64>(48, &options, 3e-16)?;
        on_any_grid::<f32>(8, &options, 1e-7)?;
    }
    on_any_grid::<Dd>(12, &Options::new(), 1e-30)
}

/// The value at phi = 0, as one series of d for each order.
fn on_the_meridian(alm: &[C64], l_max: usize, theta: &[Dd]) -> Result<Vec<Dd>> {
    let norms: Vec<Dd> =
        (0..=l_max).map(|l| (Dd::from_f64(2.0 * l as f64 + 1.0) / Dd::pi() / 4.0).sqrt()).collect();
    let (mut values, mut rest) = (vec![Dd::from_f64(0.0); theta.len()], alm.iter());
    for m in 0..=l_max {
        let series: Vec<Dd> = norms[m..].iter().zip(&mut rest).map(|(&norm, a)| norm * a.re).collect();
        for (value, term) in values.iter_mut().zip(small_d_series(&series, m, 0, theta)?) {
            *value += term * if m == 0 { 1.0 } else { 2.0 };
        }
    }
    Ok(values)
}

/// Relative to the rms of the map: that of the error over all rings, and over the worst.
fn errors_on_a_gauss_grid(l_max: usize) -> Result<[f64; 2]> {
    let (alm, shape) = (sky(&mut Rng::with_seed(37), l_max), [l_max + 1, 2 * l_max + 2]);
    let grid = SphereGrid::<Dd>::new(shape, GridKind::Gauss, 0.0)?;
    let exact: Vec<Dd> =
        grid.synthesis(&Layout::healpy(l_max, l_max)?, &in_type(&alm), &[alm.len()], 0, &Options::new())?;
    let size = rms(exact.iter().map(Dd::to_f64));
    let rings = [0, 1, l_max / 4, l_max / 2 - 1, l_max / 2, l_max / 2 + 1, l_max];
    for (ring, expected) in
        rings.into_iter().zip(on_the_meridian(&alm, l_max, &rings.map(|ring| grid.theta()[ring]))?)
    {
        assert!((exact[ring * shape[1]] - expected).abs().to_f64() < 1e-26 * size, "ring {ring}");
    }

    let grid = SphereGrid::<f64>::new(shape, GridKind::Gauss, 0.0)?;
    let map: Vec<f64> =
        grid.synthesis(&Layout::healpy(l_max, l_max)?, &alm, &[alm.len()], 0, &Options::new())?;
    let errors: Vec<f64> =
        exact.iter().zip(map).map(|(&exact, value)| (exact - value).to_f64() / size).collect();
    let worst = errors.chunks(shape[1]).map(|ring| rms(ring.iter().copied())).fold(0.0, worse);
    Ok([rms(errors.into_iter()), worst])
}

#[test]
fn every_ring_is_accurate_at_degree_1023() -> Result<()> {
    let [overall, worst] = errors_on_a_gauss_grid(1023)?;
    println!("{overall:.2e} overall, and {worst:.2e} on the worst ring");
    assert!(overall <= 1.3e-14 && worst <= 5e-14);
    Ok(())
}

#[test]
#[ignore = "takes a minute and 3 GB"]
fn every_ring_is_accurate_at_degree_4095() -> Result<()> {
    let [overall, worst] = errors_on_a_gauss_grid(4095)?;
    println!("{overall:.2e} overall, and {worst:.2e} on the worst ring");
    assert!(overall <= 5e-14 && worst <= 2.5e-13);
    Ok(())
}

/// The rings at 84 and 33 degrees share a tile, and the first is far below the range of f64 when the second begins to count.
#[test]
fn the_poles_the_equator_and_rings_far_apart() -> Result<()> {
    const L_MAX: usize = 2500;
    let lat = [90.0, 90.0 - 1e-9, 89.999, 84.0, 33.0, 1e-3, 1e-9, 0.0, -90.0];
    let alm = sky(&mut Rng::with_seed(38), L_MAX);
    let expected = on_the_meridian(&alm, L_MAX, SphereGrid::<Dd>::from_lat_lon(&lat, &[0.0])?.theta())?;
    for options in with_each_instruction_set() {
        let grid = SphereGrid::<f64>::from_lat_lon(&lat, &[0.0])?;
        let values: Vec<f64> =
            grid.synthesis(&Layout::healpy(L_MAX, L_MAX)?, &alm, &[alm.len()], 0, &options)?;
        for ((value, expected), lat) in values.into_iter().zip(&expected).zip(lat) {
            // The rms of the values is about L_MAX / 4.
            assert!((*expected - value).abs().to_f64() < 2.5e-13 * L_MAX as f64 / 4.0, "at {lat} degrees");
        }
    }
    Ok(())
}

/// The reals of either kind of number.
trait Entry: Coefficient<f64> + Copy {
    fn noise(rng: &mut Rng, length: usize) -> Vec<Self>;
    fn dot(a: &[Self], b: &[Self]) -> f64;
}

impl Entry for f64 {
    fn noise(rng: &mut Rng, length: usize) -> Vec<f64> {
        noise(rng, length)
    }
    fn dot(a: &[f64], b: &[f64]) -> f64 {
        a.iter().zip(b).map(|(a, b)| a * b).sum()
    }
}

impl Entry for C64 {
    fn noise(rng: &mut Rng, length: usize) -> Vec<C64> {
        random_complex(rng, length)
    }
    fn dot(a: &[C64], b: &[C64]) -> f64 {
        a.iter().zip(b).map(|(a, b)| (a.conj() * b).re).sum()
    }
}

/// Checks both transposes by their inner products, and that a second call of each method allocates nothing.
fn check_plan<E: Entry, F: Entry>(
    grid: &SphereGrid<f64>,
    layout: &Layout<f64>,
    options: Options,
    data: Option<Vec<E>>,
) -> Result<()> {
    let rng = &mut Rng::with_seed(39);
    let plan = SpherePlan::with_options(grid, layout, &options.threads(1))?;
    let (shape, map_shape) = (&[&[3, 2], layout.shape()].concat(), &[&[3, 2][..], grid.map_shape()].concat());
    let data = data.unwrap_or_else(|| E::noise(rng, shape.iter().product()));
    let values = F::noise(rng, map_shape.iter().product());
    let (mut maps, mut found) = ([values.clone(), values.clone()], [data.clone(), data.clone()]);
    let scratch = &mut Scratch::new();
    let mut all = || {
        plan.synthesis_into(&data, shape, 2, &mut maps[0], scratch)?;
        plan.synthesis_transpose_into(&values, map_shape, 2, &mut found[0], scratch)?;
        plan.analysis_transpose_into(&data, shape, 2, &mut maps[1], scratch)?;
        plan.analysis_into(&values, map_shape, 2, &mut found[1], scratch)
    };
    all()?;
    assert_eq!(measure(|| all().unwrap()).count_total, 0, "{grid:?}");
    for (maps, found) in maps.iter().zip(&found) {
        let size = (F::dot(maps, maps) * F::dot(&values, &values)).sqrt();
        assert!((F::dot(maps, &values) - E::dot(&data, found)).abs() < 1e-15 * size, "{grid:?}");
    }
    Ok(())
}

#[test]
fn the_transposes_are_true_and_a_warm_plan_allocates_nothing() -> Result<()> {
    let kinds = [
        GridKind::Gauss,
        GridKind::Midpoints,
        GridKind::Poles,
        GridKind::DriscollHealy,
        GridKind::McEwenWiaux,
    ];
    let mut grids =
        kinds.map(|kind| SphereGrid::new([38, 37], kind, 0.3)).into_iter().collect::<Result<Vec<_>>>()?;
    // From the south, westward, and with the first longitude repeated.
    let steps = |count: u8, first: f64, step: f64| {
        (0..count).map(|i| first + f64::from(i) * step).collect::<Vec<_>>()
    };
    grids.push(SphereGrid::from_lat_lon(&steps(37, -90.0, 5.0), &steps(41, 180.0, -9.0))?);
    grids.extend([SphereGrid::healpix(7, false)?, SphereGrid::healpix(8, true)?]);
    let counts: Vec<usize> = (0..19).map(|ring| 5 + 7 * ring.min(18 - ring) + ring % 2).collect();
    grids.push(SphereGrid::from_rings(&steps(19, 90.0, -10.0), &counts, &steps(19, 0.0, 3.0))?);
    let (rng, plain) = (&mut Rng::with_seed(40), Options::new);
    for grid in &grids {
        check_plan::<C64, f64>(
            grid,
            &Layout::ecmwf(17)?,
            plain(),
            Some((0..6).flat_map(|_| sky(rng, 17)).collect()),
        )?;
        check_plan::<f64, f64>(
            grid,
            &Layout::shtools(6, Normalization::Unnormalized, RealBasis::CondonShortley)?,
            plain(),
            None,
        )?;
        check_plan::<f64, f64>(grid, &Layout::e3nn("0e + 1o + 3o")?, plain(), None)?;
        check_plan::<C64, C64>(grid, &Layout::ambix(4)?, plain().iterations(1), None)?;
        check_plan::<C64, f64>(
            grid,
            &Layout::healpy(17, 17)?,
            plain().spin(1),
            Some((0..6).flat_map(|_| sky(rng, 17)).collect()),
        )?;
        check_plan::<f64, f64>(grid, &Layout::geomagnetic(5)?, plain().spin(3).iterations(2), None)?;
        check_plan::<C64, C64>(grid, &Layout::complex_harmonics(17, 0)?, plain().spin(-2), None)?;
        check_plan::<C64, C64>(grid, &Layout::complex_harmonics(8.5, 0.5)?, plain().spin(1.5), None)?;
    }
    Ok(())
}

#[test]
fn threads_batches_and_kept_plans_change_no_bit() -> Result<()> {
    let (rng, grid) = (&mut Rng::with_seed(41), SphereGrid::<f64>::new([203, 420], GridKind::Poles, 0.1)?);
    let layouts =
        (195..201).map(|l| Layout::real_harmonics(l, 0, RealBasis::default())).collect::<Result<Vec<_>>>()?;
    // More layouts than a grid keeps plans for, and then the first ones again.
    for layout in layouts.iter().chain(&layouts[..2]) {
        let (length, points) = (layout.shape()[0], 203 * 420);
        let data = noise(rng, 3 * length);
        let maps: Vec<f64> = grid.synthesis(layout, &data, &[3, length], 1, &Options::new())?;
        let found: Vec<f64> = grid.analysis(layout, &maps, &[3, 203, 420], &Options::new())?;
        let (fresh, alone) = (SphereGrid::new([203, 420], GridKind::Poles, 0.1)?, &Options::new().threads(1));
        assert!(
            fresh.synthesis::<f64, f64>(layout, &data[2 * length..], &[length], 0, alone)?
                == maps[2 * points..]
        );
        assert!(
            fresh.analysis::<f64, f64>(layout, &maps[2 * points..], &[203, 420], alone)?
                == found[2 * length..]
        );
    }
    Ok(())
}

#[test]
fn a_patch_takes_little_memory_and_heeds_the_interrupt() -> Result<()> {
    let lon: Vec<f64> = (0..20_000).map(|i| f64::from(i) * 0.007).collect();
    let (grid, layout) = (SphereGrid::<f64>::from_lat_lon(&[10.0, 50.0], &lon)?, Layout::healpy(500, 500)?);
    let alm = sky(&mut Rng::with_seed(42), 500);
    let call =
        |options: Options| grid.synthesis::<_, f64>(&layout, &alm, &[alm.len()], 0, &options.threads(1));
    // A table of the phases would take 320 MB.
    assert!(measure(|| drop(call(Options::new()).unwrap())).bytes_max < 10 << 20);
    assert!(matches!(
        call(Options::new().interrupt(Arc::new(AtomicBool::new(true)))),
        Err(Error::Interrupted)
    ));
    Ok(())
}
