//! The transforms on one grid, for one degree and one spin weight.

use std::sync::Arc;

use once_cell::race::OnceBox;
use wigner_core::{Real, Result};
use wigner_methods::internal::Settings;

use super::alm::AlmShape;
use super::equiangular::Resampling;
use super::geometry::GridGeometry;
use super::latitudes::GridKind;
use super::legendre::LegendreStage;
use super::ring_fft::{RingStage, RingWeights};
use super::transform::RingTransform;

/// It holds the coefficients of the recurrences and the FFTs, and serves any number of channels.
pub struct GridPlan<T: Real> {
    pub geometry: Arc<GridGeometry<T>>,
    shape: AlmShape,
    legendre: LegendreStage<T>,
    rings: RingStage<T>,
    /// Made by the first analysis.
    quadrature: OnceBox<Quadrature<T>>,
}

struct Quadrature<T: Real> {
    weights: RingWeights<T>,
    /// On the fewest rings, for the grids whose own weights would not be exact.
    legendre: Option<LegendreStage<T>>,
}

impl<T: Real> GridPlan<T> {
    pub fn new(geometry: Arc<GridGeometry<T>>, shape: AlmShape, settings: &Settings) -> Result<Self> {
        let latitudes = &geometry.latitudes;
        let mut legendre =
            LegendreStage::new(latitudes.rings.pairs.clone(), geometry.theta().len(), shape, settings)?;
        legendre.is_reversed = latitudes.is_south_first;
        let rings = RingStage::new(shape.m_max, &geometry.longitudes, None)?;
        Ok(Self { geometry, shape, legendre, rings, quadrature: OnceBox::new() })
    }

    /// About how many bytes it holds, once it has been used.
    pub fn bytes(&self) -> usize {
        let chains = self.shape.order_pairs() / 4 + 1;
        let each = 4 * self.shape.terms(0) + 2 * self.geometry.theta().len();
        (chains * each + 2 * self.rings.size()) * size_of::<T>().max(size_of::<f64>())
    }

    pub fn for_synthesis(&self) -> RingTransform<'_, T> {
        RingTransform { legendre: &self.legendre, rings: &self.rings, weights: None }
    }

    /// The transform whose adjoint integrates over the sphere, if the grid allows that.
    pub fn for_analysis(&self, settings: &Settings) -> Result<RingTransform<'_, T>> {
        let Quadrature { weights, legendre } =
            self.quadrature.get_or_try_init(|| self.quadrature(settings).map(Box::new))?;
        Ok(RingTransform {
            legendre: legendre.as_ref().unwrap_or(&self.legendre),
            rings: &self.rings,
            weights: Some(weights),
        })
    }

    fn quadrature(&self, settings: &Settings) -> Result<Quadrature<T>> {
        self.geometry.require_analysis(self.shape)?;
        let (latitudes, rings) = (&self.geometry.latitudes, self.geometry.theta().len());
        let resampled = latitudes.kind.filter(|&kind| kind != GridKind::DriscollHealy);
        let Some(equiangular) = resampled.and_then(|kind| kind.equiangular(rings)) else {
            return Ok(Quadrature {
                weights: self.geometry.ring_weights(latitudes.weights()?)?,
                legendre: None,
            });
        };
        let given = if latitudes.is_mirrored { equiangular.mirrored() } else { equiangular };
        let mut legendre = LegendreStage::resampled(
            Resampling::for_analysis(self.shape.j_max, given)?,
            rings,
            self.shape,
            settings,
        )?;
        legendre.is_reversed = latitudes.is_south_first;
        let mut shares: Vec<T> = (0..rings).map(|ring| T::from_f64(given.share(ring))).collect();
        if latitudes.is_south_first {
            shares.reverse();
        }
        Ok(Quadrature { weights: self.geometry.ring_weights(shares)?, legendre: Some(legendre) })
    }
}
