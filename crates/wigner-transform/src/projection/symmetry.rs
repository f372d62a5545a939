//! What is known of a kernel before it is evaluated: its degree and its symmetry.

use std::str::FromStr;

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::{Error, Real, Result, Spin, ensure};

/// What messages call the numbers that are projected.
pub(super) const KERNEL_VALUE: &str = "a value of the kernel";

/// The rotations that leave both states of a kernel alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Symmetry {
    /// None.
    #[default]
    None,
    /// `d2`: the half turns about x, y and z, as for even-even nuclei. The kernel then repeats 16 times.
    D2,
}

impl FromStr for Symmetry {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "none" => Ok(Self::None),
            "d2" => Ok(Self::D2),
            _ => Err(Error::Unreadable { text: text.into(), expected: "a symmetry: d2 or none" }),
        }
    }
}

impl Symmetry {
    pub(super) fn require_spin(self, j_max: Spin) -> Result<()> {
        ensure!(
            self == Self::None || j_max.is_integer(),
            "j_max = {j_max} cannot have the symmetry d2: no half turn leaves a half-integer spin alone"
        );
        Ok(())
    }

    /// Averages a matrix over the group on both sides, which completes an integral over a part of the rotations.
    pub(super) fn complete<T: Real>(self, j: Spin, matrix: &mut [Complex<T>]) {
        if self == Self::None {
            return;
        }
        let side = j.dimension();
        let l = j.dimension() / 2;
        let signed = |z: Complex<T>| if l % 2 == 1 { Complex::<T>::zero() - z } else { z };
        for (m, k) in (0..=l).flat_map(|m| (0..=l).map(move |k| (m, k))) {
            let [same, opposite] = [[(l + m, l + k), (l - m, l - k)], [(l + m, l - k), (l - m, l + k)]]
                .map(|places| places.map(|(row, column)| row * side + column));
            let sum = |[a, b]: [usize; 2]| &matrix[a] + &matrix[b];
            let mean = if m % 2 == 0 && k % 2 == 0 {
                (sum(same) + signed(sum(opposite))) * T::from_f64(0.25)
            } else {
                Complex::zero()
            };
            opposite.into_iter().for_each(|place| matrix[place] = signed(mean.clone()));
            same.into_iter().for_each(|place| matrix[place] = mean.clone());
        }
    }
}

/// The degree of the integrand.
pub(super) fn integrand_degree(j_max: Spin, highest_spin: Spin) -> Result<usize> {
    if j_max.is_integer() != highest_spin.is_integer() {
        return Err(Error::MixedParity { name: "highest_spin", value: highest_spin.into(), j: j_max });
    }
    Ok((j_max.dimension() + highest_spin.dimension()) / 2 - 1)
}
