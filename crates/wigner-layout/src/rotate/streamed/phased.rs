//! A few vectors of one spin through the two phases and the product with d, which is never stored.

use num_complex::Complex;
use wigner_core::internal::Heading::{Backwards, Forwards};
use wigner_core::internal::{Backend, F64s, Token};
use wigner_core::{Result, Spin, with_simd};
use wigner_methods::internal::Tables;
use wigner_rotation::internal::{ComplexPack, HalfAngles, Phases};

use super::half_product::HalfProduct;
use crate::describe::layout::Kind;
use crate::rotate::packing::Job;

pub(super) struct Phased<B: Backend> {
    phi: Phases<B>,
    psi: Phases<B>,
    /// The largest spin for which the phases have been computed.
    reach: Option<Spin>,
    product: HalfProduct<B>,
}

impl<B: Backend> Phased<B> {
    pub fn new(token: B::Token, dimension: usize) -> Result<Self> {
        Ok(Self {
            phi: Phases::new(token, dimension)?,
            psi: Phases::new(token, dimension)?,
            reach: None,
            product: HalfProduct::default(),
        })
    }

    pub fn forget_phases(&mut self) {
        self.reach = None;
    }

    pub fn set_phases(&mut self, halves: &HalfAngles<B>, j: Spin) {
        if self.reach.is_none_or(|reach| reach < j || reach.is_integer() != j.is_integer()) {
            self.phi.set(&halves.phi, j.dimension());
            self.psi.set(&halves.psi, j.dimension());
            self.reach = Some(j);
        }
    }

    /// The kernel gives the upper half of a product. For a real field, which has
    /// `a[-m] = (-1)^m conj(a[m])`, that is all of it. A state goes through a second time,
    /// mirrored: with `x'[i] = (-1)^i x[n-1-i]`, `(d x)[n-1-i] = (-1)^i (d x')[i]`.
    pub fn rotate(
        &mut self,
        tables: Tables<B>,
        j: Spin,
        job: &Job<B::Real>,
        vectors: &mut [Complex<B::Real>],
    ) -> Result<()> {
        let is_field = job.layout.kind != Kind::Complex;
        let token = tables.0.token();
        let half = tables.0.half();
        let (length, each) = if is_field { (half, 1) } else { (j.dimension(), 2) };
        let count = vectors.len() / length * each;
        self.product.make_room(token, tables.0.tile_row_count(), count)?;
        let top_sign = if half % 2 == 1 { 1.0 } else { -1.0 };
        let middle = j.to_real::<f64>() + 0.5;
        let far_sign = if j.is_integer() { 1.0 } else { -1.0 };
        let given = &*vectors;
        let inputs = &mut self.product.input[..];
        let psi = &self.psi;
        with_simd!(token, move || {
            for (number, vector) in given.chunks_exact(length).enumerate() {
                for (tile_row, first) in (0..half).step_by(B::LANES).enumerate() {
                    let phase = psi.vector(half, first);
                    let signs = B::F64s::alternating(token, first);
                    // The middle of an odd vector is met from both ends, so it is halved.
                    let to_middle = -B::F64s::counting(token, first) + middle;
                    let share = to_middle.max(to_middle.constant(0.0)).min(to_middle.constant(1.0));
                    let right =
                        ComplexPack::read::<B>(token, &vector[length - half..], first as isize, Backwards);
                    let right = right.times_exact_power(share).times(&phase.conjugate());
                    let place = tile_row * count + number * each;
                    if is_field {
                        inputs[place] = [right.mirrored(signs * top_sign), right];
                        continue;
                    }
                    let left = ComplexPack::read::<B>(token, &vector[..half], first as isize, Forwards)
                        .times_exact_power(share)
                        .times(&phase);
                    inputs[place + 1] =
                        [right.times_exact_power(signs), left.times_exact_power(signs * far_sign)];
                    inputs[place] = [left, right];
                }
            }
        });
        self.product.multiply(tables, job.recipe.joins_sides.then_some(top_sign), job.settings)?;
        let results = &mut *vectors;
        let outputs = &self.product.output[..];
        let phi = &self.phi;
        with_simd!(token, move || {
            for (number, vector) in results.chunks_exact_mut(length).enumerate() {
                for (tile_row, first) in (0..half).step_by(B::LANES).enumerate() {
                    let phase = phi.vector(half, first);
                    let signs = B::F64s::alternating(token, first);
                    let place = tile_row * count + number * each;
                    let upper = outputs[place].times(&phase);
                    let lower = if is_field {
                        upper.mirrored(signs * top_sign)
                    } else {
                        upper.write::<B>(&mut vector[..half], first as isize, Forwards);
                        outputs[place + 1].times(&phase.conjugate()).times_exact_power(signs)
                    };
                    lower.write::<B>(&mut vector[length - half..], first as isize, Backwards);
                }
            }
        });
        Ok(())
    }
}
