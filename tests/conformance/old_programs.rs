//! Forms that released programs may hold, and that one more trait or operator could make ambiguous.

use num_traits::*;
use wigner_big_d::*;

use crate::support::{C64, Dd};

#[test]
fn our_names_win_beside_those_of_num_traits() {
    let x = Dd::from_f64(-4.0);
    let by_reference = &x;
    assert_eq!([x.abs(), by_reference.abs(), Dd::abs(&x)], [Dd::from(4); 3]);
    assert_eq!([x.abs().sqrt(), Dd::sqrt(&x.abs())], [Dd::from(2.0); 2]);
    assert_eq!([x.to_f64(), by_reference.to_f64(), Dd::to_f64(&x)], [-4.0; 3]);
    assert_eq!(x.sin_cos(), Dd::sin_cos(&x));
    assert!(x.is_finite() && Dd::is_finite(&x) && x < 1e-14.into());
    #[cfg(feature = "rug")]
    assert_eq!(Mp::<200>::from_f64(-4.0).abs().to_f64(), Mp::<200>::from(4).to_f64());
}

#[cfg(feature = "interop")]
#[test]
fn our_names_win_beside_those_of_nalgebra() {
    #[allow(unused_imports, reason = "that it is in scope is the test")]
    use nalgebra::{ComplexField, RealField};
    assert_eq!(Dd::pi().to_f64(), std::f64::consts::PI);
    assert!(Dd::is_finite(&Dd::pi()));
}

#[test]
fn references_to_floats_keep_the_functions_of_std() {
    for x in &[0.3_f64, -2.5, 700.0] {
        let ours = [x.max(0.0), x.min(1.0), x.atan2(2.0), x.hypot(2.0), x.powi(3), x.exp(), x.tanh()];
        let x = *x;
        assert_eq!(ours, [x.max(0.0), x.min(1.0), x.atan2(2.0), x.hypot(2.0), x.powi(3), x.exp(), x.tanh()]);
    }
    for z in &[C64::new(0.3, -2.5), C64::new(-4.0, -0.0), C64::new(0.0, 2.0)] {
        assert_eq!((z.norm(), z.arg()), (C64::norm(*z), C64::arg(*z)));
        let ours = [z.exp(), z.ln(), z.sqrt()];
        approx::assert_relative_eq!(
            ours[..],
            [C64::exp(*z), C64::ln(*z), C64::sqrt(*z)],
            max_relative = 4e-16
        );
    }
}

#[test]
fn a_sum_and_a_product_still_infer_their_operands() -> Result<()> {
    let sum: Dd = [0.5, 1.5].into_iter().map(|x| x.into()).sum();
    let symbols: Dd = (0..1).map(|j| three_j([j, j, 0], [0, 0, 0]).unwrap()).sum();
    assert_eq!([sum, symbols], [Dd::from(2), Dd::from(1)]);

    let shear = Matrix::from_vec(0.5, vec![1, 5, 0, 1])?;
    let shared = std::rc::Rc::new(shear.clone());
    assert_eq!((&shear * &shared).as_slice(), [1, 10, 0, 1]);
    Ok(())
}
