//! All Clebsch-Gordan coefficients of three spins.

use wigner_core::internal::{element_count, require_length, zeros};
use wigner_core::{Real, Result, ToHalfInt};

use crate::exact::Proceed;
use crate::symbol::{Symbol, SymbolKind, spins};

fn length(j: [i64; 3]) -> u128 {
    element_count(j.map(|twice| twice as usize + 1))
}

/// `<j1 m1; j2 m2 | j m>` for these three spins, as the row-major array `[m1][m2][m]`, each ascending.
pub fn clebsch_gordan_array<T: Real>(j: [impl ToHalfInt + Copy; 3]) -> Result<Vec<T>> {
    let mut out = zeros::<T, T>(length(spins(j)?))?;
    clebsch_gordan_array_into(j, &mut out).map(|()| out)
}

/// The same into `out`.
pub fn clebsch_gordan_array_into<T: Real>(j: [impl ToHalfInt; 3], out: &mut [T]) -> Result<()> {
    clebsch_gordan_array_while(j, out, &|| Ok(()))
}

/// The same, for a caller who may want to stop it.
pub fn clebsch_gordan_array_while<T: Real>(
    j: [impl ToHalfInt; 3],
    out: &mut [T],
    proceed: Proceed,
) -> Result<()> {
    let j @ [j1, j2, total] = spins(j)?;
    require_length("the output", out, length(j))?;
    let orders = |j: i64| (-j..=j).step_by(2);
    let pairs = orders(j1).flat_map(|m1| orders(j2).map(move |m2| (m1, m2)));
    for ((m1, m2), line) in pairs.zip(out.chunks_exact_mut(total as usize + 1)) {
        proceed()?;
        line.fill(T::zero());
        if (m1 + m2).abs() <= total {
            line[(m1 + m2 + total) as usize / 2] =
                Symbol(SymbolKind::ClebschGordan(j, [m1, m2, -m1 - m2])).value()?;
        }
    }
    Ok(())
}
