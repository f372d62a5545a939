//! The operations that every vector of reals has, and the one transposition.

/// Operands go by reference, since a real need not be `Copy`.
pub trait Arithmetic: Clone + Send + Sync + 'static {
    /// The number of lanes.
    const WIDTH: usize;

    fn plus(&self, other: &Self) -> Self;
    fn negated(&self) -> Self;
    fn times(&self, other: &Self) -> Self;
    /// `self * factor + addend`.
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self;
    /// A stage of a transposition, which takes rows i and i + WIDTH/2 to rows 2i and 2i + 1.
    fn crossed(&self, other: &Self, stage: u32) -> (Self, Self);

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    /// The sum of the lanes, in every lane.
    #[inline(always)]
    fn sum_of_lanes(&self) -> Self {
        let mut sum = self.clone();
        for stage in 0..Self::WIDTH.ilog2() {
            let (low, high) = sum.crossed(&sum, stage);
            sum = low.plus(&high);
        }
        sum
    }
}

/// Transposes the square that the first `WIDTH` rows make, up to 16 of them.
#[inline(always)]
pub fn transpose<A: Arithmetic, const ROWS: usize>(square: &mut [A; ROWS]) {
    // Written out, since a loop over the stages would not be unrolled.
    cross_rows(square, 0);
    cross_rows(square, 1);
    cross_rows(square, 2);
    cross_rows(square, 3);
}

#[inline(always)]
fn cross_rows<A: Arithmetic, const ROWS: usize>(square: &mut [A; ROWS], stage: u32) {
    if stage >= A::WIDTH.ilog2() {
        return;
    }
    let rows: [A; ROWS] = std::array::from_fn(
        #[inline(always)]
        |row| square[row % A::WIDTH].clone(),
    );
    for row in 0..A::WIDTH / 2 {
        (square[2 * row], square[2 * row + 1]) = rows[row].crossed(&rows[row + A::WIDTH / 2], stage);
    }
}

/// Sixteen copies. Unlike `array::from_fn`, this is sure to be inlined, so that those in use stay in registers.
#[inline(always)]
#[rustfmt::skip]
pub fn copies<A: Arithmetic>(a: &A) -> [A; 16] {
    [
        a.clone(), a.clone(), a.clone(), a.clone(), a.clone(), a.clone(), a.clone(), a.clone(),
        a.clone(), a.clone(), a.clone(), a.clone(), a.clone(), a.clone(), a.clone(), a.clone(),
    ]
}
