//! A spin state turned by the matrix D: `cargo run --release --example turn_a_state`.

use wigner_big_d::{Complex, Result, Rotation, Spin, big_d_matrix};

fn main() -> Result<()> {
    // The state |j, j> points along z. Its amplitudes run from m = -j up.
    let j = Spin::new("9/2")?;
    let mut state = vec![Complex::<f64>::ZERO; j.dimension()];
    state[j.position(j)?] = Complex::ONE;

    let theta: f64 = 1.1;
    let d = big_d_matrix(j, &Rotation::from_euler(0.3, theta, 0.7)?)?;
    let turned = d.apply(&state)?;

    let mut mean_m = 0.0;
    println!("{:>5}{:>24}{:>14}", "m", "amplitude", "probability");
    for (m, amplitude) in j.indices().zip(&turned) {
        println!("{m:>5}{amplitude:>24.6}{:>14.6}", amplitude.norm_sqr());
        mean_m += m.to_real::<f64>() * amplitude.norm_sqr();
    }

    // The spin now leans by theta, as an arrow would, and the adjoint of D turns it back.
    println!("<Jz> = {mean_m:.6}");
    assert!((mean_m - 4.5 * theta.cos()).abs() < 1e-14);
    let back = d.adjoint().apply(&turned)?;
    assert!(back.iter().zip(&state).all(|(a, b)| (a - b).norm() < 1e-14));
    Ok(())
}
