//! A Fortran plan is a recipe: plain numbers, which any copy leaves right, and from which the plan is built.
//!
//! It has no allocatable part either, since gfortran shares those of a `value` dummy. So a mesh or a list of
//! shells stays here, and the recipe has its number. Equal lists are stored once, until the program ends.

use std::collections::BTreeMap;
use std::ffi::{CString, c_int};
use std::ptr::null;
use std::sync::Arc;

use wigner_big_d::{Layout, Normalization};

use super::store::store;
use crate::buffers::input;
use crate::handle::{Handle, create};
use crate::layouts::{self as layout, Layouts, real_basis};
use crate::matrices::wigner_plan_new;
use crate::options::{WIGNER_METHOD_FOURIER, wigner_options};
use crate::projection::{
    wigner_axial_new, wigner_axial_on_mesh, wigner_nodes, wigner_triaxial_new, wigner_triaxial_on_mesh,
};
use crate::status::{Failure, Outcome, WIGNER_ERROR_POINTER, WIGNER_OK, guard, with_last_error};
use crate::transform::wigner_so3_new;

/// As in `fortran/templates/plans.fypp`.
#[repr(C)]
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct PlanRecipe {
    /// Which constructor, padded with blanks.
    name: [u8; 24],
    /// Its integer arguments, in order.
    numbers: [i32; 5],
    /// The numbers of its lists, counted from 1, or 0 for one that is absent.
    lists: [i32; 6],
    options: wigner_options,
}

/// The bits of each list's numbers, and each list's place among them.
pub struct Lists {
    all: Vec<Arc<[u64]>>,
    places: BTreeMap<Arc<[u64]>, usize>,
}

impl Lists {
    pub const fn new() -> Self {
        Self { all: Vec::new(), places: BTreeMap::new() }
    }
}

/// The number by which a recipe names this list. Integers and characters come as doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wigner_fortran_list(values: *const f64, length: usize, number: &mut i32) -> c_int {
    guard(|| {
        let bits: Arc<[u64]> =
            unsafe { input("a list", values, length) }?.iter().map(|x| x.to_bits()).collect();
        let Lists { all, places } = &mut store().lists;
        let place = *places.entry(bits.clone()).or_insert_with(|| {
            all.push(bits);
            all.len()
        });
        *number = place as i32;
        Ok(())
    })
}

fn not_set_up() -> Failure {
    Failure(WIGNER_ERROR_POINTER, "the plan is empty: it must be set up first".into())
}

impl PlanRecipe {
    #[cfg(test)]
    pub fn of_spin(twice_j: i32) -> Self {
        let name = *b"spin                    ";
        let numbers = [twice_j, 0, 0, 0, 0];
        Self { name, numbers, lists: [0; 6], options: wigner_options::default() }
    }

    fn name(&self) -> &str {
        str::from_utf8(self.name.trim_ascii_end()).unwrap_or_default()
    }

    fn lists(&self) -> Outcome<Vec<Option<Vec<f64>>>> {
        let stored = &store().lists;
        let list = |number: i32| {
            let bits = stored.all.get((number as usize).wrapping_sub(1)).ok_or_else(not_set_up)?;
            Ok(bits.iter().copied().map(f64::from_bits).collect())
        };
        self.lists.iter().map(|&number| (number != 0).then(|| list(number)).transpose()).collect()
    }

    /// About how many bytes the plan takes, and rather more.
    pub fn weight(&self) -> usize {
        let side = self.numbers[0].unsigned_abs() as usize + 1;
        let is_linear =
            matches!(self.name(), "plan" | "spin") && self.options.method != WIGNER_METHOD_FOURIER;
        let of_lists = if self.lists == [0; 6] { 0 } else { 1 << 18 };
        (16 * side).saturating_mul(if is_linear { 16 } else { side }).saturating_add(of_lists + (1 << 13))
    }

    pub fn build(&self) -> Outcome<Handle> {
        let mut made = std::ptr::null_mut();
        match self.construct(&self.lists()?, Some(&mut made))? {
            // SAFETY: a constructor that succeeds hands over a box.
            WIGNER_OK => Ok(*unsafe { Box::from_raw(made) }),
            code => {
                Err(Failure(code, with_last_error(|text| text.to_string_lossy().into()).unwrap_or_default()))
            }
        }
    }

    /// Calls the C constructor, and gives its status.
    fn construct(&self, lists: &[Option<Vec<f64>>], made: Option<&mut *mut Handle>) -> Outcome<c_int> {
        let [a, b, c, d, e] = self.numbers;
        let options = Some(&self.options);
        let list = |place: usize| lists[place].as_deref().unwrap_or_default();
        let pointer = |place: usize| lists[place].as_ref().map_or(null(), Vec::as_ptr);
        let axis = |place| wigner_nodes {
            angles: pointer(place),
            weights: pointer(place + 1),
            length: list(place).len(),
        };
        let [first, second] = [0, 1].map(|place| list(place).iter().map(|&x| x as i32).collect::<Vec<_>>());
        let text = CString::new(first.iter().map(|&code| code as u8).collect::<Vec<_>>()).unwrap_or_default();
        let integers = first.as_ptr();
        let length = first.len();
        // SAFETY: each pointer comes with its own length. Fortran has checked that lists which share one agree.
        Ok(unsafe {
            match self.name() {
                "plan" => wigner_plan_new(a, options, made),
                "so3" => wigner_so3_new(a, options, made),
                "axial" => wigner_axial_new(a, b, c, d, e, options, made),
                "axial_on_mesh" => wigner_axial_on_mesh(a, b, c, d, Some(&axis(0)), e, options, made),
                "triaxial" => wigner_triaxial_new(a, b, c, options, made),
                "triaxial_on_mesh" => wigner_triaxial_on_mesh(
                    a,
                    b,
                    Some(&axis(0)),
                    Some(&axis(2)),
                    Some(&axis(4)),
                    c,
                    options,
                    made,
                ),
                "spin" => layout::wigner_layout_spin(a, b, made),
                "spin_with_parity" => layout::wigner_layout_spin_with_parity(a, b, c, made),
                "complex_harmonics" => layout::wigner_layout_complex_harmonics(a, b, made),
                "real_harmonics" => layout::wigner_layout_real_harmonics(a, b, c, made),
                "healpy" => layout::wigner_layout_healpy(a, b, made),
                "ecmwf" => layout::wigner_layout_ecmwf(a, made),
                "ambix_sn3d" => layout::wigner_layout_ambix(a, made),
                "ambix_n3d" => layout::wigner_layout_ambix_n3d(a, made),
                "fuma" => layout::wigner_layout_fuma(a, made),
                "gaussian_splatting" => layout::wigner_layout_gaussian_splatting(a, b, made),
                "geomagnetic" => layout::wigner_layout_geomagnetic(a, made),
                "mrtrix" => layout::wigner_layout_mrtrix(a, made),
                "dipy" => layout::wigner_layout_dipy(a, text.as_ptr(), b, made),
                "e3nn" => layout::wigner_layout_e3nn(text.as_ptr(), made),
                "pyscf" => layout::wigner_layout_pyscf(integers, length, made),
                "molden" => layout::wigner_layout_molden(integers, length, made),
                "molden_orca" => layout::wigner_layout_molden_orca(integers, length, made),
                "wannier90" => layout::wigner_layout_wannier90(integers, length, made),
                "stevens" => layout::wigner_layout_stevens(integers, length, made),
                "from_entries" => {
                    layout::wigner_layout_from_entries(integers, second.as_ptr(), pointer(2), length, a, made)
                }
                "shtools" => {
                    guard(|| create(made, || shtools(a, text.to_string_lossy().parse()?, b, c != 0)))
                }
                _ => return Err(not_set_up()),
            }
        })
    }
}

/// The layout of SHTOOLS for the column-major cilm(2, l, m).
fn shtools(l_max: i32, normalization: Normalization, basis: i32, is_complex: bool) -> Outcome<Layouts> {
    let basis = real_basis(basis)?;
    let (double, single) = if is_complex {
        (
            Layout::shtools_complex(l_max, normalization, basis),
            Layout::shtools_complex(l_max, normalization, basis),
        )
    } else {
        (Layout::shtools(l_max, normalization, basis), Layout::shtools(l_max, normalization, basis))
    };
    Ok(Layouts { double: double?.column_major(), single: single.map(Layout::column_major) })
}
