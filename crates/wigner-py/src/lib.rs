//! `wigner_rs._native`: flat arrays in, and the library's `_into` calls on NumPy's own memory.
//!
//! Shapes, broadcasting and the documentation are in the Python package beside this crate.

mod convert;
mod coupling;
mod dtypes;
mod functions;
mod grids;
mod job;
mod layouts;
mod matrices;
mod pairs;
mod presets;
mod projection;
mod rotations;
mod samples;
mod scalars;
mod series;
mod sums;
mod values;

use pyo3::prelude::*;

#[pymodule(gil_used = true)]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::convert::{check_size, dimension, range_length};
    #[pymodule_export]
    use crate::coupling::{
        clebsch_gordan_array, couple, coupling_row, exact_symbol, real_clebsch_gordan_array,
    };
    #[pymodule_export]
    use crate::grids::NativeGrid;
    #[pymodule_export]
    use crate::layouts::NativeLayout;
    #[pymodule_export]
    use crate::matrices::{
        big_d_derivatives, big_d_matrix, cross_check, derivative_matrix, real_d_matrix, small_d_matrix, split,
    };
    #[pymodule_export]
    use crate::pairs::{matrices_as_pairs, values_as_pairs};
    #[pymodule_export]
    use crate::projection::{NativeAxial, NativeTriaxial, gauss_legendre};
    #[pymodule_export]
    use crate::rotations::{
        angles_of_quaternions, check_rotations, compose, convert_rotations, from_axis_angle,
        from_euler_degrees, from_orthogonal, to_euler_degrees,
    };
    #[pymodule_export]
    use crate::samples::{basis, fit, weighted_point_source};
    #[pymodule_export]
    use crate::scalars::{one_big_d, one_small_d, one_symbol};
    #[pymodule_export]
    use crate::series::{NativeSeries, big_d_moments, correlation};
    #[pymodule_export]
    use crate::sums::{NativeSo3, harmonics, modes, sum_over_j};
    #[pymodule_export]
    use crate::values::{big_d, small_d, small_d_range};

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        // NumPy's interface and the processor are looked up once, under locks that a fork would leave held.
        crate::convert::Input::<f64>::new(&crate::convert::empty::<f64>(module.py(), &[1])?)?;
        wigner_big_d::InstructionSet::available().for_each(drop);
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }
}
