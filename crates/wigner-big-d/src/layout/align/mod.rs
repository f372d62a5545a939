//! Rotational matching: the rotation that brings one set of coefficients nearest to another.
//!
//! The correlation `Re <target, D source>` is a function on the rotations, whose matrices are outer
//! products of the coefficients. One synthesis gives it on a mesh. Its highest peaks are refined by
//! damped Newton steps, which turn about the three axes and so know no poles.

mod peaks;
mod refine;

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{element_count, integer, require_length, with_sign};
use wigner_core::{Error, Real, Result, Spin};
use wigner_methods::internal::require_headroom;
use wigner_methods::{Coefficient, Options};

use self::peaks::peaks;
use self::refine::{Fit, Pair};
use crate::layout::description::{Block, Kind, Layout, Places};
use crate::{Rotation, Rotations};

/// The search on a mesh uses the degrees up to this. Higher ones join the refinement.
const SEARCH_DEGREE: usize = 128;
/// Peaks that are refined from each search, and of those how many go on to higher degrees.
const CANDIDATES: usize = 12;
const FINALISTS: usize = 4;

impl<T: Real> Layout<T> {
    /// The rotation that brings `source` nearest to `target`, as functions on the sphere.
    ///
    /// Both have this `shape`, with the coefficients along `axis`. Any other axes are channels of one
    /// object, and turn together. Of several equally good rotations, as a symmetric shape has, one is
    /// returned. Data that no rotation changes, or that share no degree up to 128, are refused.
    ///
    /// ```
    /// use wigner_big_d::{Layout, Options, Rotation};
    /// let (layout, rotation) = (Layout::<f64>::ambix(2)?, Rotation::from_euler(0.3, 1.1, 0.7)?);
    /// let source = [1.0, 0.2, -0.5, 0.3, 0.9, 0.1, -0.4, 0.7, 0.6];
    /// let target = layout.rotate(&source, &[9], 0, &rotation)?;
    /// let found = layout.align(&source, &target, &[9], 0, &Options::new())?;
    /// wigner_big_d::approx::assert_abs_diff_eq!(found, rotation, epsilon = 1e-12);
    /// # Ok::<(), wigner_big_d::Error>(())
    /// ```
    pub fn align<E: Coefficient<T>>(
        &self,
        source: &[E],
        target: &[E],
        shape: &[usize],
        axis: usize,
        options: &Options,
    ) -> Result<Rotation<T>> {
        self.rotated_shape(shape, axis, Rotations::outline(&[]))?;
        self.require_parts(E::PARTS)?;
        for (name, value, data) in
            [("the source", "a value of the source", source), ("the target", "a value of the target", target)]
        {
            require_length(name, data, element_count(shape.iter().copied()))?;
            require_headroom(value, E::reals(data))?;
        }
        let inner = shape[axis + self.shape.len()..].iter().product();
        let [source, target] = [source, target].map(|data| self.states(E::reals(data), E::PARTS, inner));
        let pairs = shared_degrees(source, target);
        let mut band = pairs.partition_point(|pair| pair.j.dimension() <= 2 * SEARCH_DEGREE + 1);
        if band == 0 {
            let reason = format!(
                "the data fix no rotation: source and target share no degree from 1/2 to {SEARCH_DEGREE} that is not zero"
            );
            return Err(Error::InvalidRequest { reason });
        }
        // A strong low degree can hide the others, so the second search weighs them all alike.
        let mut candidates = peaks(&pairs[..band], false, CANDIDATES, options)?;
        if pairs[0].j != pairs[band - 1].j {
            candidates.extend(peaks(&pairs[..band], true, CANDIDATES, options)?);
        }
        loop {
            let fit = Fit::new(&pairs[..band], options)?;
            let mut refined =
                candidates.into_iter().map(|start| fit.refine(start)).collect::<Result<Vec<_>>>()?;
            refined.sort_by(|a, b| a.1.partial_cmp(&b.1).unwrap_or(std::cmp::Ordering::Equal));
            candidates = distinct(refined.into_iter().map(|(rotation, _)| rotation));
            if band == pairs.len() {
                break;
            }
            let next = pairs[band].j.dimension().max(2 * pairs[band - 1].j.dimension());
            band = pairs.partition_point(|pair| pair.j.dimension() <= next);
        }
        let mut best = candidates.swap_remove(0);
        if self.cycled {
            best = best.cycled().cycled();
        }
        let sign_is_free = pairs.iter().all(|pair| pair.j.is_integer());
        Ok(if sign_is_free && best.to_quaternion()[0] < T::zero() { best.negated() } else { best })
    }

    /// Each degree above 0 of each channel, as its coefficients of orthonormal complex harmonics.
    fn states(&self, reals: &[T], parts: usize, inner: usize) -> Vec<(Spin, Vec<Complex<T>>)> {
        let mut states = Vec::new();
        for block in self.blocks.iter().rev().filter(|block| block.j.twice() > 0) {
            for row in reals.chunks_exact((self.length() * inner * parts).max(1)) {
                for channel in 0..inner {
                    let entry = |position: usize| {
                        let place = (block.place(position) * inner + channel) * parts;
                        let im = if parts == 2 { row[place + 1].clone() } else { T::zero() };
                        Complex::new(row[place].clone(), im) / block.scale(position)
                    };
                    states.push((
                        block.j,
                        (0..block.j.dimension())
                            .map(|position| self.coefficient(block, position, entry))
                            .collect(),
                    ));
                }
            }
        }
        states
    }

    fn coefficient(
        &self,
        block: &Block<T>,
        position: usize,
        entry: impl Fn(usize) -> Complex<T>,
    ) -> Complex<T> {
        let l = block.j.dimension() / 2;
        let (m, is_negative) = (position.abs_diff(l), position < l);
        let signed =
            |z: Complex<T>, negative| Complex::new(with_sign(z.re, negative), with_sign(z.im, negative));
        match (self.kind, &block.places) {
            (Kind::Field, Places::Healpy { m_max, .. }) if m > *m_max => Complex::zero(),
            (Kind::Field, _) if is_negative => signed(entry(position).conj(), m % 2 == 1),
            (Kind::Real(basis), _) if m > 0 => {
                let sine = signed(entry(l - m) * Complex::i(), !is_negative);
                let z = signed((entry(l + m) + sine) / integer::<T>(2).sqrt(), is_negative && m % 2 == 1);
                Complex::new(basis.signed(m, z.re), basis.signed(m, z.im))
            }
            _ => entry(position),
        }
    }
}

/// The degrees in which both have more than rounding, ascending, with each side scaled to a largest entry of 1.
fn shared_degrees<T: Real>(
    source: Vec<(Spin, Vec<Complex<T>>)>,
    target: Vec<(Spin, Vec<Complex<T>>)>,
) -> Vec<Pair<T>> {
    let largest = |state: &[Complex<T>]| {
        state.iter().map(|z| z.re.abs() + z.im.abs()).fold(T::zero(), |a, b| if b > a { b } else { a })
    };
    let [source, target] = [source, target].map(|states| {
        let size =
            states.iter().map(|state| largest(&state.1)).fold(T::zero(), |a, b| if b > a { b } else { a });
        let size = if size.is_zero() { T::one() } else { size };
        states
            .into_iter()
            .map(move |(j, state)| (j, state.into_iter().map(|z| z / size.clone()).collect::<Vec<_>>()))
    });
    let floor = T::unit().times_power_of_two(6);
    let pairs = source.zip(target).map(|((j, source), (_, target))| Pair { j, source, target });
    pairs.filter(|pair| largest(&pair.source) > floor && largest(&pair.target) > floor).collect()
}

/// The first few rotations that are not the same as an earlier one.
fn distinct<T: Real>(rotations: impl Iterator<Item = Rotation<T>>) -> Vec<Rotation<T>> {
    let mut kept: Vec<Rotation<T>> = Vec::new();
    for rotation in rotations {
        let is_same = |other: &Rotation<T>| {
            (other * &rotation.inverse()).to_quaternion()[1..].iter().all(|part| part.to_f64().abs() < 1e-4)
        };
        if kept.len() < FINALISTS && !kept.iter().any(is_same) {
            kept.push(rotation);
        }
    }
    kept
}
