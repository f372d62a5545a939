//! The correlation that aligning maximises, as a series to be evaluated at any rotations.

use num_complex::Complex;
use num_traits::Zero;
use wigner_core::internal::{as_reals, element_count, require_length};
use wigner_core::{Real, Result, ensure, invalid};
use wigner_methods::internal::{Settings, refuse_overflow_risk};
use wigner_methods::{Coefficient, Options};
use wigner_transform::So3Series;
use wigner_transform::internal::{SeriesCoefficients, series_of};

use super::channels::{Channels, Operand};
use crate::describe::checks::NotFinite;
use crate::describe::layout::{Kind, Layout};

impl<T: Real> Layout<T> {
    /// The function `f(R) = <target, rotate(source, R)>` of the rotations: a telescope's beam on the sky, or what
    /// [`align`](Self::align) maximises the real part of.
    ///
    /// The inner product is that of functions on the sphere, and is summed over the other axes. `target` has this layout
    /// and this `shape`. `source` has the same other axes, and `source_layout` if one is given; a beam with only low
    /// orders, as in a truncated `healpy`, makes a series that is much cheaper. The series is real if both are real
    /// functions, and has the tolerance of the options.
    /// It heeds the common [`Options`], and the series keeps their tolerance.
    ///
    /// ```
    /// use wigner_big_d::{Layout, Options, RealBasis, Rotation};
    /// let layout = Layout::<f64>::real_harmonics(1, 1, RealBasis::default())?;
    /// let up = [0.0, 1.0, 0.0];
    /// let f = layout.correlation(&up, &up, &[3], 0, None, &Options::new())?;
    /// let values: Vec<f64> = f.values(&[Rotation::from_euler(0.3, 1.1, 0.7)?], &Options::new())?;
    /// assert!((values[0] - 1.1_f64.cos()).abs() < 1e-15);
    /// # Ok::<(), wigner_big_d::Error>(())
    /// ```
    pub fn correlation<E: Coefficient<T>, F: Coefficient<T>>(
        &self,
        source: &[E],
        target: &[F],
        shape: &[usize],
        axis: usize,
        source_layout: Option<&Self>,
        options: &Options,
    ) -> Result<So3Series<T>> {
        let from = source_layout.unwrap_or(self);
        let [before, after] = self.other_axes(shape, axis)?;
        let source_shape = [before, from.shape(), after].concat();
        let inner = after.iter().product();
        from.require_operand(["the source", "a value of the source"], source, &source_shape, inner)?;
        self.require_operand(["the target", "a value of the target"], target, shape, inner)?;
        let source = from.permute_axes(source, &source_shape, axis, options)?;
        let target = self.permute_axes(target, shape, axis, options)?;
        let source = Operand { reals: E::reals(&source), parts: E::PARTS, inner };
        let target = Operand { reals: F::reals(&target), parts: F::PARTS, inner };
        correlate([from, self], [&source, &target], &Settings::without_method(options, "a correlation")?)
    }

    /// `names` are those of the array, and of one of its numbers.
    pub(super) fn require_operand<E: Coefficient<T>>(
        &self,
        names: [&'static str; 2],
        data: &[E],
        shape: &[usize],
        inner: usize,
    ) -> Result<()> {
        self.require_parts(E::PARTS)?;
        require_length(names[0], data, element_count(shape.iter().copied()))?;
        let reals = E::reals(data);
        self.require_usable(names[1], reals, inner * E::PARTS, NotFinite::Refuse)?;
        self.require_real_fields(reals, inner * E::PARTS)
    }
}

/// The matrix of each degree is the sum over the channels of `conj(target_m) source_k`.
fn correlate<T: Real>(
    [from, to]: [&Layout<T>; 2],
    [source, target]: [&Operand<T>; 2],
    settings: &Settings,
) -> Result<So3Series<T>> {
    let j_max = from.l_max().min(to.l_max());
    if let Some(block) =
        from.blocks.iter().chain(&to.blocks).find(|block| block.j.is_integer() != j_max.is_integer())
    {
        return Err(invalid!(
            "the layouts have j = {} and j = {j_max}: a series has integers or half-integers, but not both",
            block.j
        ));
    }
    let is_real = |layout: &Layout<T>, data: &Operand<T>| layout.kind == Kind::Field || data.parts == 1;
    let k_max = from.m_max().min(j_max);
    let mut coefficients =
        SeriesCoefficients::zeros(j_max, k_max, is_real(from, source) && is_real(to, target))?;
    for j in j_max.ladder().filter(|&j| !from.copies(j).is_empty() && !to.copies(j).is_empty()) {
        settings.check_interrupt()?;
        let [ours, theirs] = [from, to].map(|layout| layout.copies(j));
        ensure!(
            ours.len() == theirs.len(),
            "the source has {} copies of degree {j} and the target {}: they must agree",
            ours.len(),
            theirs.len()
        );
        let columns = j.min(k_max).dimension();
        let mut matrix = vec![Complex::<T>::zero(); j.dimension() * columns];
        let [sources, targets] =
            [Channels::new(from, ours, source).states(), Channels::new(to, theirs, target).states()];
        for (source, target) in sources.chunks_exact(j.dimension()).zip(targets.chunks_exact(j.dimension())) {
            let middle = &source[(j.dimension() - columns) / 2..][..columns];
            for (row, target) in matrix.chunks_exact_mut(columns).zip(target) {
                row.iter_mut().zip(middle).for_each(|(entry, source)| *entry += target.conj() * source);
            }
        }
        refuse_overflow_risk("a product of the source and the target", as_reals(&matrix))?;
        coefficients.set(j, &matrix);
    }
    series_of(coefficients, settings.tolerance)
}
