//! A layout from what each of its entries is, and back.

use wigner_core::internal::{element_count, filled, require_length, reserve};
use wigner_core::{HalfInt, Real, Result, Spin, ToHalfInt, invalid};

use super::block::{Block, Places};
use super::layout::{Gap, Kind, Layout};
use super::real_basis::{RealBasis, degree};

impl<T: Real> Layout<T> {
    /// The degree of each entry, or `None` where it is unused.
    pub fn l(&self) -> Result<Vec<Option<Spin>>> {
        self.of_each_entry(|j, _| j)
    }

    /// The order of each entry, or `None` where it is unused. In a real basis the sines have m < 0.
    pub fn m(&self) -> Result<Vec<Option<HalfInt>>> {
        self.of_each_entry(|_, m| m)
    }

    fn of_each_entry<V: Clone>(&self, value: impl Fn(Spin, HalfInt) -> V) -> Result<Vec<Option<V>>> {
        let mut values = filled(self.length(), None)?;
        let orders = self.m_max().dimension() / 2 + 1;
        for block in &self.blocks {
            // A real field has entries only for m >= 0, and perhaps not for all of those.
            let first = block.j.dimension() - self.kind.entries(block.j);
            let end = if self.kind == Kind::Field {
                block.j.dimension().min(first + orders)
            } else {
                block.j.dimension()
            };
            for position in first..end {
                let m = HalfInt::from_twice(2 * position as i64 - block.j.twice())?;
                values[block.place(position)] = Some(value(block.j, m));
            }
        }
        Ok(values)
    }

    /// The same entries, as the row-major array of this shape.
    pub fn with_shape(self, shape: &[usize]) -> Result<Self> {
        if element_count(shape.iter().copied()) != self.length() as u128
            || shape.is_empty()
            || self.kind == Kind::Field
        {
            return Err(invalid!(
                "a layout of shape {:?} cannot take the shape {shape:?}: it needs as many entries, and not to be healpy's",
                self.shape
            ));
        }
        Ok(Self { shape: shape.to_vec(), ..self })
    }

    /// The same layout with other parities: for each entry, 1 if inversion leaves it alone, or -1.
    ///
    /// With a parity, a half-integer spin takes mirrors too.
    pub fn with_parities(mut self, parities: &[i8]) -> Result<Self> {
        require_length("the parities", parities, self.result_length as u128)?;
        for block in &mut self.blocks {
            let parity = parities[block.place(0)];
            if !matches!(parity, 1 | -1)
                || (0..block.j.dimension()).any(|position| parities[block.place(position)] != parity)
            {
                return Err(invalid!(
                    "degree {} has the parity {parity} at entry {}: it must be 1 or -1, and the same for each m",
                    block.j,
                    block.place(0)
                ));
            }
            block.odd = parity < 0;
            block.has_parity = true;
        }
        Ok(self)
    }

    /// From the degree `l` and the order `m` of each entry, in any order, in a real `basis` or, for
    /// `None`, the complex one.
    ///
    /// An entry is its `scale` times the coefficient of the orthonormal harmonic. The second
    /// appearance of an (l, m) belongs to a second copy of that degree. Every copy must be complete.
    pub fn from_entries<N: ToHalfInt + Copy>(
        l: &[N],
        m: &[N],
        basis: Option<RealBasis>,
        scale: Option<&[T]>,
    ) -> Result<Self> {
        Self::from_padded_entries(l, m, basis, scale, &filled(l.len(), false)?)
    }

    /// [`from_entries`](Self::from_entries) with padding: whatever the other lists say of an `unused` entry is
    /// ignored, and a rotation passes it on as it is.
    pub fn from_padded_entries<N: ToHalfInt + Copy>(
        l: &[N],
        m: &[N],
        basis: Option<RealBasis>,
        scale: Option<&[T]>,
        unused: &[bool],
    ) -> Result<Self> {
        require_length("the mask of unused entries", unused, l.len() as u128)?;
        require_length("m", m, l.len() as u128)?;
        scale.map_or(Ok(()), |scale| require_length("the scale", scale, l.len() as u128))?;
        let mut entries = Vec::new();
        reserve(&mut entries, l.len())?;
        for (entry, (&l, &m)) in l.iter().zip(m).enumerate().filter(|&(entry, _)| !unused[entry]) {
            let checked = Spin::new(l).and_then(|j| {
                basis.map_or(Ok(0), |_| degree(j))?;
                Ok((j, j.position(m)?, entry))
            });
            entries.push(checked.map_err(|error| invalid!("entry {entry}: {error}"))?);
        }
        entries.sort_unstable();
        let mut blocks = Vec::new();
        for of_degree in entries.chunk_by(|a, b| a.0 == b.0) {
            let j = of_degree[0].0;
            let copies = of_degree.chunk_by(|a, b| a.1 == b.1).map(<[_]>::len).max().unwrap_or(0);
            let last_copy = |position: usize| of_degree.get((position + 1) * copies - 1).map(|entry| entry.1);
            if let Some((_, m)) =
                j.indices().enumerate().find(|&(position, _)| last_copy(position) != Some(position))
            {
                return Err(invalid!(
                    "degree {j} is incomplete: a copy of it lacks m = {m}, and a rotation mixes all of m = -{j} ... {j}"
                ));
            }
            for copy in 0..copies {
                let places: Vec<usize> =
                    of_degree[copy..].iter().step_by(copies).map(|entry| entry.2).collect();
                let scales = scale.map_or_else(Vec::new, |scale| {
                    places.iter().map(|&place| scale[place].clone()).collect()
                });
                blocks.push(Block { scales, ..Block::new(j, Places::Listed(places)) });
            }
        }
        let gaps = (0..l.len())
            .filter(|&entry| unused[entry])
            .map(|first| Gap { first, count: 1, step: 1 })
            .collect();
        Ok(Self { gaps, ..Self::new(basis.map_or(Kind::Complex, Kind::Real), blocks, l.len())? })
    }
}
