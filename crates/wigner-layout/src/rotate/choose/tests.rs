use wigner_core::Result;

use super::Algorithm::{PerItem, Product, Rows, Streamed};
use super::*;
use crate::RealBasis;
use crate::array::broadcast::StackShape;

const AVX2_SINGLES: Registers = Registers { data: 8, set_up: 4, are_plain: true };

/// For an array of the shape (rows, layout, inner), and one rotation or one for each row.
fn recipe(
    layout: &Layout<f64>,
    [rows, inner]: [usize; 2],
    rotations: usize,
    registers: Registers,
) -> Result<Recipe> {
    let shape = [rows, layout.length(), inner];
    let broadcast = layout.line_up(&shape, 1, StackShape::List(rotations))?;
    let geometry = &Geometry::new(layout, &broadcast, layout.kind.parts())?;
    Ok(Problem { layout, geometry, registers }.choose().0)
}

#[test]
fn each_kind_of_shape_takes_its_way() -> Result<()> {
    let splats = Layout::gaussian_splatting(3, false)?;
    let features = Layout::real_harmonics(4, 0, RealBasis::default())?;
    let copies = Layout::e3nn("50x0e + 50x1o + 50x2e")?;
    let sky = Layout::healpy(512, 512)?;
    let state = |j: f64| Layout::spin(j, false);
    // The layout, the other axes, the rotations, and the algorithm.
    let cases = [
        (&sky, [1, 1], 1, Streamed),
        (&sky, [3, 1], 1, Streamed),
        (&sky, [100, 1], 1, Product),
        (&state(0.5)?, [100_000, 1], 1, Rows),
        (&state(300.0)?, [1, 1], 1, Streamed),
        (&state(300.0)?, [100, 1], 1, Product),
        (&state(300.0)?, [100, 1], 100, PerItem),
        // d would be larger than the data.
        (&state(20_000.0)?, [100, 1], 1, Streamed),
        (&splats, [1, 300_000], 1, Product),
        (&splats, [100_000, 3], 100_000, PerItem),
        (&splats, [12, 1], 12, Streamed),
        (&copies, [4, 1], 4, PerItem),
        (&features, [1000, 32], 1000, PerItem),
        (&features, [2, 10_000], 2, Product),
    ];
    for (data, set_up) in [(4, 4), (8, 4), (8, 8), (16, 8)] {
        for &(layout, others, rotations, algorithm) in &cases {
            let found = recipe(layout, others, rotations, Registers { data, set_up, are_plain: true })?;
            assert_eq!(
                found.algorithm,
                algorithm,
                "l_max = {}, {others:?} by {rotations}, {data} lanes",
                layout.l_max()
            );
        }
    }
    Ok(())
}

#[test]
fn each_option_is_taken_where_it_pays() -> Result<()> {
    let of =
        |layout: Result<Layout<f64>>, others, rotations| recipe(&layout?, others, rotations, AVX2_SINGLES);
    let [streamed, product, per_item] = [Streamed, Product, PerItem].map(Recipe::plain);

    assert_eq!(of(Layout::healpy(512, 512), [1, 1], 1)?, streamed);
    assert_eq!(of(Layout::healpy(512, 512), [3, 1], 1)?, Recipe { joins_sides: true, ..streamed });

    let sound = of(Layout::ambix(7), [1, 48_000], 1)?;
    assert_eq!(sound, Recipe { folded_up_to: 15, in_place: true, ..product });
    assert_eq!(of(Layout::spin(50, false), [2000, 1], 1)?, Recipe { transposes: true, ..product });

    let copies = of(Layout::e3nn("50x0e + 50x1o + 2x2e"), [1000, 1], 1000)?;
    assert_eq!(copies, Recipe { transposes: true, lane_matrices_up_to: 3, ..per_item });
    let channels = of(Layout::ambix(2), [1000, 64], 1000)?;
    assert_eq!(channels, Recipe { folded_up_to: 5, in_place: true, ..per_item });
    Ok(())
}
