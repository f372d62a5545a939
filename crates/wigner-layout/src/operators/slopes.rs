//! What gradients need of a layout: its generators applied to an array, and its inner product.

use wigner_core::internal::{element_count, filled, require_length};
use wigner_core::{Real, Result};
use wigner_methods::Coefficient;

use crate::describe::layout::Layout;

/// One real of a generator: how much of the real at `from` in a vector goes to the real at `to`.
struct GeneratorTerm<T> {
    from: usize,
    to: usize,
    factor: T,
}

impl<T: Real> Layout<T> {
    fn terms(&self, about: usize, line: usize, parts: usize) -> Vec<GeneratorTerm<T>> {
        let mut terms = Vec::new();
        for block in &self.blocks {
            self.each_entry_of_generator(block, about, |row, column, imaginary, value| {
                for part in (0..parts).filter(|_| !value.is_zero()) {
                    // i times i is -1.
                    let factor = if part + imaginary == 2 { -value.clone() } else { value.clone() };
                    terms.push(GeneratorTerm {
                        from: column * line + part,
                        to: row * line + (part ^ imaginary),
                        factor,
                    });
                }
            });
        }
        terms
    }
}

/// For each entry 1 / scale^2, which is its weight in the inner product that rotations keep.
pub fn inner_product_weights<T: Real>(layout: &Layout<T>) -> Result<Vec<T>> {
    let mut weights = filled(layout.length(), T::one())?;
    for block in &layout.blocks {
        for position in 0..block.j.dimension() {
            if let Some(weight) = weights.get_mut(block.place(position)) {
                *weight = T::one() / (block.scale(position) * block.scale(position));
            }
        }
    }
    Ok(weights)
}

/// One of the [`generators`](Layout::generators) times each vector, with `about` 0, 1 or 2 for x, y or z.
pub fn generate_into<T: Real, E: Coefficient<T>>(
    layout: &Layout<T>,
    data: &[E],
    shape: &[usize],
    axis: usize,
    about: usize,
    out: &mut [E],
) -> Result<()> {
    layout.require_operators::<E>()?;
    let [_, after] = layout.other_axes(shape, axis)?;
    require_length("the data", data, element_count(shape.iter().copied()))?;
    require_length("the output", out, data.len() as u128)?;
    let line = after.iter().product::<usize>() * E::PARTS;
    let terms = layout.terms(about, line, E::PARTS);
    let row = (layout.length() * line).max(1);
    for (data, out) in E::reals(data).chunks_exact(row).zip(E::reals_mut(out).chunks_exact_mut(row)) {
        add_terms(&terms, line, E::PARTS, data, out);
    }
    Ok(())
}

/// For the vectors that stand side by side in lines of this many reals.
#[inline(always)]
fn add_terms<T: Real>(terms: &[GeneratorTerm<T>], line: usize, parts: usize, data: &[T], out: &mut [T]) {
    out.fill(T::zero());
    if line == parts {
        return terms.iter().for_each(|term| out[term.to] += data[term.from].clone() * &term.factor);
    }
    let span = line + 1 - parts;
    for GeneratorTerm { from, to, factor } in terms {
        let pairs = out[*to..][..span].chunks_mut(parts).zip(data[*from..][..span].chunks(parts));
        pairs.for_each(|(slot, x)| slot[0] += x[0].clone() * factor);
    }
}
