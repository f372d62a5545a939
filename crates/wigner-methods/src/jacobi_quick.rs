//! One value at low spin, where set-up would be nearly all of the time: the recurrence of
//! [`crate::jacobi`] on one lane, with a cheaper factor in front.
//!
//! The half angle's sine and cosine are taken in f64. Rounding leaves them off the unit circle,
//! which their powers would magnify j times, so that excess is measured exactly and divided out.
//! What remains is a change of the angle by less than its own last place. The powers carry their
//! rounding errors along, and N comes from a table.

use wigner_core::internal::{HardwareMath, Lazy, Mixed, Token, Tokens};
use wigner_core::{DoubleDouble, with_token};

use crate::indices::Indices;
use crate::jacobi::{Coefficients, Recurrence};

/// The largest 2j. Up to here nothing in the recurrence needs an exponent of its own.
pub const QUICK_TWICE_J: usize = 256;

/// Below this the powers may have lost digits to underflow.
const SMALLEST_POWER: f64 = 1e-250;

/// sqrt(i!) and its reciprocal.
static ROOTS: Lazy<[[f64; 2]; QUICK_TWICE_J + 1]> = Lazy::new(|| {
    let mut root = DoubleDouble::from(1);
    std::array::from_fn(|i| {
        root *= DoubleDouble::from(i.max(1) as f64).sqrt();
        [root.to_f64(), (DoubleDouble::from(1) / root).to_f64()]
    })
});

type OneLane = Mixed<f64, f64>;

/// d at a finite angle, unless it needs the general path.
pub(crate) fn quick(indices: Indices, theta: f64) -> Option<f64> {
    if indices.mu + indices.nu + 2 * indices.n > QUICK_TWICE_J {
        return None;
    }
    let (sin, cos) = (0.5 * theta).sine_and_cosine();
    let roots = &*ROOTS;
    // No vector is used, but these instruction sets have the fused multiply-add.
    with_token!(Tokens::best(), |token| token.run(
        #[inline(always)]
        || evaluate(indices, sin, cos, roots)
    ))
}

#[inline(always)]
fn evaluate(
    Indices { mu, nu, n, negative }: Indices,
    sin: f64,
    cos: f64,
    roots: &[[f64; 2]; QUICK_TWICE_J + 1],
) -> Option<f64> {
    let mirrored = cos.abs() < sin.abs();
    let [(small, mu), (large, nu)] =
        std::hint::select_unpredictable(mirrored, [(cos, nu), (sin, mu)], [(sin, mu), (cos, nu)]);
    let [small_square, large_square] = [small, large].map(|x| Compensated::exact(x).times_exact(x));
    let excess =
        ((large_square.value - 1.0) + small_square.value) + (large_square.error + small_square.error);

    let mut state = Recurrence::<OneLane>::from_square(
        small_square.value + small_square.value.fused(-excess, small_square.error),
        small,
    );
    let compensated = state.is_compensated();
    for degree in 0..n as i32 {
        state.step(&Coefficients::new(f64::from(degree), mu, nu), compensated);
    }

    // By squaring, as often as the spin alone says: a branch on each bit would be mispredicted.
    let mut powers = [Compensated::exact(1.0); 2];
    let factors = [[1.0, small], [1.0, large]];
    for bit in (0..usize::BITS - (mu + nu + 2 * n).leading_zeros()).rev() {
        for ((power, factors), exponent) in powers.iter_mut().zip(&factors).zip([mu, nu]) {
            *power = power.times(*power).times_exact(factors[exponent >> bit & 1]);
        }
    }
    let power = powers[0].times(powers[1]);
    if power.value.abs() < SMALLEST_POWER && small != 0.0 {
        return None;
    }
    let norm = (roots[n + mu + nu][0] * roots[n + nu][1] * roots[mu][1])
        * (roots[n + mu][0] * roots[n][1] * roots[mu][1]);
    // Without the table's rounding, theta = 0 gives the identity exactly.
    let factor = [1.0, norm][usize::from(mu > 0)]
        * [1.0, -1.0][usize::from(negative != (mirrored & (n % 2 == 1)))]
        * state.p;
    let correction = power.value.fused(excess * (-0.5 * (mu + nu) as i32 as f64), power.error);
    Some(factor.fused(power.value, factor * correction) + 0.0)
}

/// A product, and what rounding has taken from it.
#[derive(Clone, Copy)]
struct Compensated {
    value: f64,
    error: f64,
}

impl Compensated {
    #[inline(always)]
    fn exact(value: f64) -> Self {
        Self { value, error: 0.0 }
    }

    #[inline(always)]
    fn times_exact(self, factor: f64) -> Self {
        let value = self.value * factor;
        Self { value, error: self.error.fused(factor, self.value.mul_add(factor, -value)) }
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        let Self { value, error } = self.times_exact(other.value);
        Self { value, error: self.value.fused(other.error, error) }
    }
}
