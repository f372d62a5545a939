//! A Fortran plan is a recipe: plain numbers, which any copy leaves right, and from which the plan is built.
//!
//! It has no allocatable part either, since gfortran shares those of a `value` dummy. So it has only the
//! number of a mesh, or of a list of shells.

use std::ffi::c_int;
use std::ptr::null;

use wigner_big_d::internal::{PresetArguments, column_major, preset};
use wigner_big_d::{Error, HalfInt, Result};

use super::lists::Lists;
use crate::handle::{Handle, create};
use crate::layouts::{self as layout, Layouts};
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

    pub fn lists(&self, stored: &Lists) -> Outcome<Vec<Option<Vec<f64>>>> {
        let list = |number: i32| stored.get(number as usize).ok_or_else(not_set_up);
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

    pub fn build(&self, lists: &[Option<Vec<f64>>]) -> Outcome<Handle> {
        let mut made = std::ptr::null_mut();
        match self.construct(lists, Some(&mut made))? {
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
                "from_entries" => layout::wigner_layout_from_entries(
                    first.as_ptr(),
                    second.as_ptr(),
                    pointer(2),
                    first.len(),
                    a,
                    made,
                ),
                "" => return Err(not_set_up()),
                name => {
                    let arguments = || RecipeArguments { numbers: self.numbers.iter(), lists: lists.iter() };
                    let both = || {
                        let double = column_major(preset(name, arguments())?);
                        Ok(Layouts { double, single: preset(name, arguments()).map(column_major) })
                    };
                    guard(|| create(made, both))
                }
            }
        })
    }
}

/// A preset's numbers and flags, and its lists and words.
struct RecipeArguments<'a> {
    numbers: std::slice::Iter<'a, i32>,
    lists: std::slice::Iter<'a, Option<Vec<f64>>>,
}

impl PresetArguments for RecipeArguments<'_> {
    type Error = Error;

    fn number(&mut self) -> Result<Option<HalfInt>> {
        self.numbers.next().copied().map(HalfInt::new).transpose()
    }

    fn flag(&mut self) -> Result<bool> {
        Ok(self.numbers.next().is_some_and(|&flag| flag != 0))
    }

    fn word(&mut self) -> Result<String> {
        Ok(String::from_utf8_lossy(&self.list()?.iter().map(|&code| code as u8).collect::<Vec<_>>()).into())
    }

    fn list(&mut self) -> Result<Vec<f64>> {
        Ok(self.lists.next().cloned().flatten().unwrap_or_default())
    }
}
