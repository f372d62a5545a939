//! Layouts, and rotating arrays by them.

use std::any::Any;
use std::ops::Deref;
use std::sync::{Mutex, PoisonError};

use numpy::{Element, PyArrayDyn, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use wigner_big_d::internal::{
    NotFinite, OverflowCheck, first_unusable, generate_into, has_complex_values, inner_product_weights,
    set_overflow_check, shape_for_stack,
};
use wigner_big_d::{self as w, Coefficient, Complex, LayoutPlan, Real, Rotation, Rotations, Scratch};

use crate::convert::{Input, OrRaise, OutputArray, array, empty, locating, locating_by};
use crate::dtypes::{complex_if, is_complex, real_or_complex, with_layout};
use crate::functions;
use crate::job::{Call, Sampling, Threads};
use crate::presets;
use crate::rotations::{Unrounded, write};
use crate::samples::flat;

pub enum EitherLayout {
    Single(Held<f32>),
    Double(Held<f64>),
}

/// A layout, with the plan and the working memory of its last small call, which would be mostly set-up.
pub struct Held<T: Real> {
    layout: w::Layout<T>,
    /// Only locked with the GIL held, so no fork can come in between.
    idle: Mutex<Option<(LayoutPlan<T>, Scratch)>>,
}

impl<T: Real> Held<T> {
    fn new(layout: w::Layout<T>) -> Self {
        Self { layout, idle: Mutex::new(None) }
    }

    fn swap_idle(
        &self,
        _: Python,
        plan: Option<(LayoutPlan<T>, Scratch)>,
    ) -> Option<(LayoutPlan<T>, Scratch)> {
        std::mem::replace(&mut self.idle.lock().unwrap_or_else(PoisonError::into_inner), plan)
    }
}

impl<T: Real> Deref for Held<T> {
    type Target = w::Layout<T>;

    fn deref(&self) -> &w::Layout<T> {
        &self.layout
    }
}

#[pyclass(frozen, name = "Layout")]
pub struct NativeLayout(pub EitherLayout);

/// Rotations, with the shape of their stack and the flags of the mirrors among them.
struct Stack<T: Real> {
    members: Vec<Rotation<T>>,
    shape: Vec<usize>,
    inverted: Option<Vec<bool>>,
}

impl<T: Unrounded> Stack<T> {
    fn new(source: &Bound<PyAny>, inverted: Option<&Bound<PyAny>>) -> PyResult<Self> {
        let (members, shape) = T::rotations(source)?;
        let inverted =
            inverted.map(|flags| PyResult::Ok(Input::new(flags)?.slice()?.to_vec())).transpose()?;
        Ok(Self { members, shape, inverted })
    }

    fn borrowed(&self) -> PyResult<Rotations<'_, T>> {
        let rotations = Rotations::from(&self.members).with_shape(&self.shape).or_raise()?;
        self.inverted.iter().try_fold(rotations, |rotations, flags| rotations.inverted(flags)).or_raise()
    }
}

fn rotate<T: Unrounded, E: Coefficient<T> + Element>(
    layout: &Held<T>,
    [data, out]: [&Bound<PyAny>; 2],
    axis: usize,
    stack: &Stack<T>,
    overflow_check: OverflowCheck,
    threads: Threads,
) -> PyResult<()> {
    let py = data.py();
    let input = Input::<E>::new(data)?;
    let mut output = OutputArray::<E>::new(out)?;
    let data = input.slice()?;
    let shape = input.shape();
    let out = output.slice()?;
    let rotations = stack.borrowed()?;
    let cost = (layout.l_max().dimension() as f64 / 4.0 + 5.0) * out.len() as f64;
    let job = Call::new(cost, threads);
    let mut idle = if job.is_small() { layout.swap_idle(py, None) } else { None };
    let outcome = job.run(py, |options| {
        let (plan, scratch) = match &mut idle {
            Some(idle) => idle,
            None => idle.insert((LayoutPlan::with_options(layout.layout.clone(), &options)?, Scratch::new())),
        };
        set_overflow_check(plan, overflow_check);
        plan.rotate_into(data, shape, axis, rotations, out, scratch)
    });
    if job.is_small() {
        layout.swap_idle(py, idle);
    }
    locating(outcome, &input)
}

fn matrix<T: Unrounded, E: Coefficient<T> + Element>(
    layout: &w::Layout<T>,
    stack: &Stack<T>,
    out: &Bound<PyAny>,
    threads: Threads,
) -> PyResult<()> {
    let py = out.py();
    let mut output = OutputArray::<E>::new(out)?;
    let out = output.slice()?;
    let rotations = stack.borrowed()?;
    Call::new(2.0 * out.len() as f64, threads).run(py, |options| layout.matrix_into(rotations, out, &options))
}

impl NativeLayout {
    pub fn in_precision<T: Real>(&self) -> PyResult<&w::Layout<T>> {
        let layout: &dyn Any = with_layout!(self, |held| &held.layout);
        layout
            .downcast_ref()
            .ok_or_else(|| PyValueError::new_err("this needs the layout in the other precision"))
    }
}

#[pymethods]
impl NativeLayout {
    #[new]
    fn new(preset: &str, arguments: &Bound<PyTuple>, single: bool) -> PyResult<Self> {
        Ok(Self(if single {
            EitherLayout::Single(Held::new(presets::layout(preset, arguments)?))
        } else {
            EitherLayout::Double(Held::new(presets::layout(preset, arguments)?))
        }))
    }

    fn shape(&self) -> Vec<usize> {
        with_layout!(self, |layout| layout.shape().to_vec())
    }

    fn equals(&self, other: &Self) -> PyResult<bool> {
        Ok(self.in_precision::<f64>()? == other.in_precision::<f64>()?)
    }

    fn l_max(&self) -> f64 {
        with_layout!(self, |layout| layout.l_max().to_real())
    }

    fn is_real(&self) -> bool {
        with_layout!(self, |layout| layout.is_real())
    }

    fn rotated_shape(&self, shape: Vec<usize>, axis: usize, stack: Vec<usize>) -> PyResult<Vec<usize>> {
        with_layout!(self, |layout| shape_for_stack(layout, &shape, axis, &stack)).or_raise()
    }

    /// A new array of the rotated data, if they are row-major and of a type that needs no conversion.
    fn rotate_if_ready<'py>(
        &self,
        data: &Bound<'py, PyUntypedArray>,
        axis: isize,
        source: &Bound<PyAny>,
        inverted: Option<&Bound<PyAny>>,
        threads: Threads,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        with_layout!(self, data, |layout, T, E| {
            let last = data.ndim() as isize - layout.shape().len() as isize;
            let axis = if axis < 0 { axis + last + 1 } else { axis };
            let is_ready =
                data.is_c_contiguous() && data.is_aligned() && data.is_instance_of::<PyArrayDyn<E>>();
            if !is_ready || !(0..=last).contains(&axis) {
                return Ok(None);
            }
            let stack = Stack::new(source, inverted)?;
            let out = empty::<E>(
                data.py(),
                &layout.rotated_shape(data.shape(), axis as usize, stack.borrowed()?).or_raise()?,
            )?;
            rotate::<_, E>(
                layout,
                [data.as_any(), &out],
                axis as usize,
                &stack,
                OverflowCheck::None,
                threads,
            )?;
            Ok(Some(out))
        })
    }

    /// `check_first` is None to pass NaN on, or whether it must be refused before `out` is touched.
    #[allow(clippy::too_many_arguments, reason = "they are Python's")]
    fn rotate(
        &self,
        data: &Bound<PyAny>,
        axis: usize,
        source: &Bound<PyAny>,
        inverted: Option<&Bound<PyAny>>,
        out: &Bound<PyAny>,
        check_first: Option<bool>,
        threads: Threads,
    ) -> PyResult<()> {
        let overflow_check = check_first.map_or(OverflowCheck::None, |before| {
            if before { OverflowCheck::Before } else { OverflowCheck::Alongside }
        });
        with_layout!(self, out, |layout, T, E| {
            rotate::<T, E>(layout, [data, out], axis, &Stack::new(source, inverted)?, overflow_check, threads)
        })
    }

    fn matrix(
        &self,
        source: &Bound<PyAny>,
        inverted: Option<&Bound<PyAny>>,
        out: &Bound<PyAny>,
        threads: Threads,
    ) -> PyResult<()> {
        with_layout!(self, out, |layout, T, E| {
            matrix::<T, E>(layout, &Stack::new(source, inverted)?, out, threads)
        })
    }

    /// The degrees and the orders, with NaN where an entry is unused.
    fn entries<'py>(&self, py: Python<'py>) -> PyResult<[Bound<'py, PyAny>; 2]> {
        let layout = self.in_precision::<f64>()?;
        let l = layout.l().or_raise()?.into_iter().map(|l| l.map_or(f64::NAN, |l| l.to_real()));
        let m = layout.m().or_raise()?.into_iter().map(|m| m.map_or(f64::NAN, |m| m.to_real()));
        Ok([array(py, l.collect(), layout.shape())?, array(py, m.collect(), layout.shape())?])
    }

    fn convert<'py>(
        &self,
        data: &Bound<'py, PyAny>,
        axis: usize,
        to: &Self,
        truncate: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        with_layout!(self, data, |from, T, E| {
            let to = to.in_precision::<T>()?;
            complex_if!(!to.is_real() || has_complex_values(from, is_complex::<T, E>()), T, F => {
                functions::convert::<T, E, F>(from, data, axis, to, truncate)
            })
        })
    }

    fn evaluate<'py>(
        &self,
        data: &Bound<'py, PyAny>,
        axis: usize,
        directions: &Bound<PyAny>,
        sampling: Sampling,
    ) -> PyResult<Bound<'py, PyAny>> {
        with_layout!(self, data, |layout, T, E| {
            complex_if!(has_complex_values(layout, is_complex::<T, E>()), T, F => {
                functions::evaluate::<T, E, F>(layout, data, axis, directions, &sampling)
            })
        })
    }

    fn power<'py>(
        &self,
        data: &Bound<'py, PyAny>,
        other: &Bound<PyAny>,
        axis: usize,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = data.py();
        with_layout!(self, data, |layout, T, E| {
            let (input, other) = (Input::<E>::new(data)?, Input::<E>::new(other)?);
            let (data, other, shape) = (input.slice()?, other.slice()?, input.shape());
            flat(
                py,
                Call::new(data.len() as f64, Threads::ONE)
                    .run(py, |_| layout.power(data, Some(other), shape, axis))?,
            )
        })
    }

    fn filter<'py>(
        &self,
        data: &Bound<'py, PyAny>,
        factors: &Bound<PyAny>,
        axis: usize,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = data.py();
        with_layout!(self, data, |layout, T, E| {
            let (input, factors) = (Input::<E>::new(data)?, Input::<T>::new(factors)?);
            let (data, factors, shape) = (input.slice()?, factors.slice()?, input.shape());
            let out = Call::new(data.len() as f64, Threads::ONE)
                .run(py, |_| layout.filter(data, shape, axis, factors))?;
            array(py, out, shape)
        })
    }

    fn point_source(
        &self,
        directions: &Bound<PyAny>,
        out: &Bound<PyAny>,
        sampling: Sampling,
    ) -> PyResult<()> {
        with_layout!(self, out, |layout, T, E| {
            functions::point_source::<T, E>(layout, directions, out, &sampling)
        })
    }

    fn generate(&self, data: &Bound<PyAny>, axis: usize, about: usize, out: &Bound<PyAny>) -> PyResult<()> {
        with_layout!(self, out, |layout, T, E| {
            let input = Input::<E>::new(data)?;
            let mut output = OutputArray::<E>::new(out)?;
            let values = input.slice()?;
            let shape = input.shape();
            let out = output.slice()?;
            Call::new(2.0 * out.len() as f64, Threads::ONE)
                .run(data.py(), |_| generate_into(layout, values, shape, axis, about, out))
        })
    }

    fn weights<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let layout = self.in_precision::<f64>()?;
        array(py, inner_product_weights(layout).or_raise()?, layout.shape())
    }

    /// The quaternion of the best rotation.
    fn align<'py>(
        &self,
        source: &Bound<'py, PyAny>,
        target: &Bound<PyAny>,
        axis: usize,
        threads: Threads,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = source.py();
        let layout = self.in_precision::<f64>()?;
        let rotation = real_or_complex!(source, f64, E => {
            let (source, target) = (Input::<E>::new(source)?, Input::<E>::new(target)?);
            let shape = source.shape();
            let data = [source.slice()?, target.slice()?];
            let cost = 5e6 + 500.0 * (layout.l_max().dimension() * data[0].len()) as f64;
            let outcome = Call::new(cost, threads).run(py, |options| layout.align(data[0], data[1], shape, axis, &options));
            let after = shape.get(axis + layout.shape().len()..).unwrap_or_default();
            let line = after.iter().product::<usize>() * <E as Coefficient<f64>>::PARTS;
            let find = |reals: &[f64]| first_unusable(layout, reals, line, NotFinite::Refuse);
            let is_in_source = outcome.is_err() && find(E::reals(data[0])).or_raise()?.is_some();
            locating_by(outcome, if is_in_source { &source } else { &target }, &find)?
        });
        write(py, &[rotation], &[], 4)
    }

    fn generators<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let layout = self.in_precision::<f64>()?;
        let side = layout.shape().iter().product();
        match layout.is_real() {
            true => array(py, layout.generators::<f64>().or_raise()?, &[3, side, side]),
            false => array(py, layout.generators::<Complex<f64>>().or_raise()?, &[3, side, side]),
        }
    }
}
