//! The Kaiser-Bessel kernel K, which is w cells wide, and its Fourier transform. Both are scaled by exp(-beta).
//!
//! ```text
//! K(x) = I0(beta sqrt(1 - (2x / w)^2))        K^(nu) = w sinh(r) / r,    r = sqrt(beta^2 - (pi w nu)^2)
//! ```
//!
//! beta is that of P. Beatty, D. Nishimura and J. Pauly, IEEE Trans. Med. Imaging 24, 799 (2005).

use std::f64::consts::PI;

use wigner_core::{DoubleDouble, Real};

/// The widest kernel, and the length of each row of coefficients.
pub(super) const WIDEST: usize = 16;

/// The terms of the polynomial for each cell.
pub(super) const fn terms(width: usize) -> usize {
    if width < 13 { width } else { 13 }
}

/// A number for each cell of the kernel. It begins a cache line, since a register that straddles two loads half as fast.
#[derive(Clone)]
#[repr(align(64))]
pub(super) struct ByCell<T>(pub [T; WIDEST]);

impl<T: Real> ByCell<T> {
    pub fn filled(value: T) -> Self {
        Self(std::array::from_fn(|_| value.clone()))
    }
}

#[derive(Clone, Copy)]
pub(super) struct KaiserBessel {
    pub width: usize,
    beta: f64,
}

impl KaiserBessel {
    /// For a grid with `oversampling` times the cells that its modes need.
    pub fn new(width: usize, oversampling: f64) -> Self {
        let reach = width as f64 * (1.0 - 0.5 / oversampling);
        Self { width, beta: PI * (reach * reach - 0.8).sqrt() }
    }

    /// K^ at `nu` cycles for each cell.
    pub fn transform(&self, nu: f64) -> f64 {
        let square = (PI * self.width as f64 * nu).powi(2);
        let r = (self.beta * self.beta - square).sqrt();
        // r - beta, without the cancellation that exp would magnify.
        let fall = -square / (r + self.beta);
        self.width as f64 * (fall.exp() - (-r - self.beta).exp()) / (2.0 * r)
    }

    /// A row for each power of u, the highest first, and a column for each cell. u runs from -1 to 1 as a point
    /// crosses the gap between the two middle cells.
    pub fn polynomials<T: Real>(&self) -> Vec<ByCell<T>> {
        let count = terms(self.width);
        let nodes: Vec<f64> = (0..count).map(|i| (PI * (i as f64 + 0.5) / count as f64).cos()).collect();
        let series = self.series();
        let scale = (-self.beta).exp();
        let mut rows = vec![ByCell::filled(T::zero()); count];
        for cell in 0..self.width / 2 {
            let value = |&u: &f64| {
                let t = (DoubleDouble::from(u) + (self.width - 1 - 2 * cell) as f64) / self.width as f64;
                let inside = 1.0 - t * t;
                series.iter().rev().fold(DoubleDouble::from(0.0), |sum, term| sum * inside + term) * scale
            };
            for (power, term) in interpolate(&nodes, nodes.iter().map(value).collect()).iter().enumerate() {
                let row = &mut rows[count - 1 - power].0;
                row[cell] = T::from_f64(term.to_f64());
                row[self.width - 1 - cell] =
                    T::from_f64(if power % 2 == 0 { term.to_f64() } else { -term.to_f64() });
            }
        }
        rows
    }

    /// The coefficients of I0(beta sqrt x) in x. In f64, the rounding of x would grow beta-fold.
    fn series(&self) -> Vec<DoubleDouble> {
        let quarter = DoubleDouble::from(self.beta) * self.beta / 4.0;
        let mut terms = vec![DoubleDouble::from(1.0)];
        for k in 1..self.beta as usize + 16 {
            terms.push(terms[k - 1] * quarter / (k * k) as f64);
        }
        terms
    }
}

/// The coefficients of the polynomial through these values, the lowest first, by divided differences.
fn interpolate(nodes: &[f64], mut values: Vec<DoubleDouble>) -> Vec<DoubleDouble> {
    let count = nodes.len();
    for gap in 1..count {
        for i in (gap..count).rev() {
            values[i] = (values[i] - values[i - 1]) / (DoubleDouble::from(nodes[i]) - nodes[i - gap]);
        }
    }
    for node in (0..count - 1).rev() {
        for i in node..count - 1 {
            values[i] = values[i] - values[i + 1] * nodes[node];
        }
    }
    values
}
