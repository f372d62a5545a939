//! Points, sorted by the tile of the grid that they lie in, so that the cells round them stay in cache.

use std::ops::Range;

use wigner_core::internal::{TERMS_PER_CARRY, element_count, zeros};
use wigner_core::{Real, Result};
use wigner_methods::internal::Settings;

use super::angles::BATCH;
use super::parameters::NufftParameters;
use super::window::WIDEST;

/// The side of a tile, in cells. The points of one *band* of tiles reach only into the next band.
pub(super) const TILE: usize = WIDEST;
const SMALL_TILE: usize = 4;

const BATCHES_PER_TASK: usize = 32;
const COST_OF_A_POINT: f64 = 15.0;

/// The cell of an angle, on an axis with so many in a turn; and where in the cell it lies, from -1 to 1.
#[inline(always)]
pub(super) fn locate(angle: u64, cells: usize) -> (usize, f64) {
    let place = u128::from(angle << 1) * cells as u128;
    ((place >> 64) as usize, (place as u64 ^ 1 << 63) as i64 as f64 / (1_u64 << 63) as f64)
}

/// Writes the angles of a batch of points, from the one with this number on.
pub(super) type WriteAngles<'a> = &'a (dyn Fn(usize, &mut [u64]) -> Result<()> + Sync);

pub(crate) struct Points {
    /// 2 for directions, and 3 for rotations.
    pub(super) axes: usize,
    /// Of each point in turn, in the sorted order.
    pub(super) angles: Vec<u64>,
    /// For each point as it was given, its place in that order.
    pub(super) ranks: Vec<usize>,
    /// Where each band starts, and where the last ends.
    pub(super) bands: Vec<usize>,
}

impl Points {
    pub(super) fn sort<T: Real>(
        parameters: &NufftParameters,
        [count, axes]: [usize; 2],
        write_angles: WriteAngles,
        settings: &Settings,
    ) -> Result<Self> {
        // With many lines in each cell, only the surroundings of a smaller tile fit the first level of cache.
        let is_crowded = parameters.depth() > 1 && count > parameters.theta * parameters.phi / 2;
        let shift = if is_crowded { SMALL_TILE } else { TILE }.ilog2();
        let across = (parameters.phi >> shift) + 1;
        let deep = parameters.psi.map_or(1, |psi| (psi >> shift) + 1);
        let in_a_band = (TILE >> shift) * across * deep;
        let tile_of = |point: &[u64]| {
            let tile = |axis: usize, cells: usize| locate(point[axis], cells).0 >> shift;
            (tile(0, parameters.theta) * across + tile(1, parameters.phi)) * deep
                + parameters.psi.map_or(0, |psi| tile(2, psi))
        };
        let mut given = zeros::<f64, u64>(element_count([count, axes]))?;
        let mut ranks = zeros::<f64, usize>(count as u128)?;
        let length = BATCHES_PER_TASK * BATCH;
        let tasks = given.chunks_mut(length * axes).zip(ranks.chunks_mut(length)).enumerate();
        let cost = count as f64 * COST_OF_A_POINT;
        settings.workers::<T>(cost).run(tasks, |(task, (angles, tiles)), _| {
            for (batch, angles) in angles.chunks_mut(BATCH * axes).enumerate() {
                write_angles(task * length + batch * BATCH, angles)?;
            }
            tiles.iter_mut().zip(angles.chunks_exact(axes)).for_each(|(tile, point)| *tile = tile_of(point));
            Ok(())
        })?;

        // A counting sort, which overwrites each point's tile with its rank.
        let mut starts = vec![0; (parameters.theta / 2 / TILE + 1) * in_a_band + 1];
        ranks.iter().for_each(|&tile| starts[tile + 1] += 1);
        (1..starts.len()).for_each(|tile| starts[tile] += starts[tile - 1]);
        let bands = starts.iter().step_by(in_a_band).copied().collect();
        for rank in &mut ranks {
            let next = &mut starts[*rank];
            (*rank, *next) = (*next, *next + 1);
        }
        settings.check_interrupt()?;
        let mut angles = zeros::<f64, u64>(given.len() as u128)?;
        match axes {
            2 => scatter::<_, 2>(&given, &ranks, &mut angles),
            _ => scatter::<_, 3>(&given, &ranks, &mut angles),
        }
        Ok(Self { axes, angles, ranks, bands })
    }

    pub(super) fn count(&self) -> usize {
        self.ranks.len()
    }

    /// The rows, columns and lines that some points reach, if they are many and lie within two tiles on each axis.
    pub(super) fn cells_of_crowd(
        &self,
        parameters: &NufftParameters,
        some: Range<usize>,
    ) -> Option<[Range<usize>; 3]> {
        if some.len() < TERMS_PER_CARRY {
            return None;
        }
        let angles = &self.angles[some.start * self.axes..some.end * self.axes];
        let reach = |axis: usize, cells: usize| {
            let mut places = angles.chunks_exact(self.axes).map(|point| locate(point[axis], cells).0);
            let (least, most) = places.try_fold((usize::MAX, 0), |(least, most), cell| {
                Some((cell.min(least), cell.max(most))).filter(|(least, most)| most - least < 2 * TILE)
            })?;
            Some(least..most + parameters.window.width)
        };
        let columns = reach(1, parameters.phi)?;
        let lines = parameters.psi.map_or(Some(0..parameters.depth()), |cells| reach(2, cells))?;
        Some([reach(0, parameters.theta)?, columns, lines])
    }
}

fn scatter<E: Copy, const WIDTH: usize>(items: &[E], ranks: &[usize], out: &mut [E]) {
    let out = out.as_chunks_mut::<WIDTH>().0;
    items.as_chunks().0.iter().zip(ranks).for_each(|(item, &rank)| out[rank] = *item);
}
