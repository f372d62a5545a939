//! A layout from the name and the arguments of its constructor in Python.

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use wigner_big_d::internal::{PresetArguments, preset};
use wigner_big_d::{Error, HalfInt, Layout, Real};

use crate::convert::{Input, OrRaise, half_int};

pub fn layout<T: Real>(name: &str, arguments: &Bound<PyTuple>) -> PyResult<Layout<T>> {
    if name == "from_entries" {
        return from_entries(arguments);
    }
    preset(name, TupleArguments { all: arguments, taken: 0 }).or_else(|refusal| match refusal {
        Refusal::OfPython(error) => Err(error),
        Refusal::OfLibrary(error) => Err(error).or_raise(),
    })
}

enum Refusal {
    OfPython(PyErr),
    OfLibrary(Error),
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::OfLibrary(error)
    }
}

struct TupleArguments<'a, 'py> {
    all: &'a Bound<'py, PyTuple>,
    taken: usize,
}

impl TupleArguments<'_, '_> {
    fn take<V>(&mut self, read: impl FnOnce(&Bound<PyAny>) -> PyResult<V>) -> Result<V, Refusal> {
        self.taken += 1;
        self.all.get_item(self.taken - 1).and_then(|argument| read(&argument)).map_err(Refusal::OfPython)
    }
}

impl PresetArguments for TupleArguments<'_, '_> {
    type Error = Refusal;

    fn number(&mut self) -> Result<Option<HalfInt>, Refusal> {
        self.take(|number| unless_none(number, half_int))
    }

    fn degree(&mut self) -> Result<HalfInt, Refusal> {
        self.take(half_int)
    }

    fn flag(&mut self) -> Result<bool, Refusal> {
        self.take(|flag| flag.extract())
    }

    fn word(&mut self) -> Result<String, Refusal> {
        self.take(|word| word.extract())
    }

    fn list(&mut self) -> Result<Vec<f64>, Refusal> {
        self.take(list)
    }
}

fn unless_none<V>(value: &Bound<PyAny>, read: fn(&Bound<PyAny>) -> PyResult<V>) -> PyResult<Option<V>> {
    (!value.is_none()).then(|| read(value)).transpose()
}

fn list<E: numpy::Element + Copy>(array: &Bound<PyAny>) -> PyResult<Vec<E>> {
    Ok(Input::<E>::new(array)?.slice()?.to_vec())
}

fn from_entries<T: Real>(arguments: &Bound<PyTuple>) -> PyResult<Layout<T>> {
    let [l, m, basis, scales, parities, unused]: [Bound<PyAny>; 6] = arguments.extract()?;
    let basis = match basis.extract()? {
        "complex" => None,
        real => Some(real.parse().or_raise()?),
    };
    let scales: Option<Vec<T>> =
        unless_none(&scales, list)?.map(|all| all.into_iter().map(T::from_f64).collect());
    let layout =
        Layout::from_padded_entries(&list::<f64>(&l)?, &list(&m)?, basis, scales.as_deref(), &list(&unused)?);
    let layout = match unless_none(&parities, list)? {
        Some(parities) => layout.or_raise()?.with_parities(&parities),
        None => layout,
    };
    layout.or_raise()?.with_shape(Input::<f64>::new(&l)?.shape()).or_raise()
}
