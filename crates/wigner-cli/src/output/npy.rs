//! NumPy's file format, version 1.0, for f32 and f64.

use std::io::{Result, Write};

use wigner_big_d::{Complex, Real};

const MAGIC_AND_VERSION: &[u8] = b"\x93NUMPY\x01\x00";

/// The data start at a multiple of this many bytes.
const ALIGNMENT: usize = 64;

pub fn write_real<'a, T: Real>(
    out: &mut dyn Write,
    shape: &[u64],
    values: impl Iterator<Item = &'a T>,
) -> Result<()> {
    write(out, if is_single::<T>() { "<f4" } else { "<f8" }, shape, values)
}

pub fn write_complex<T: Real>(out: &mut dyn Write, shape: &[u64], values: &[Complex<T>]) -> Result<()> {
    write(
        out,
        if is_single::<T>() { "<c8" } else { "<c16" },
        shape,
        values.iter().flat_map(|z| [&z.re, &z.im]),
    )
}

fn is_single<T: Real>() -> bool {
    T::PRECISION == f32::PRECISION
}

fn write<'a, T: Real>(
    out: &mut dyn Write,
    dtype: &str,
    shape: &[u64],
    mut reals: impl Iterator<Item = &'a T>,
) -> Result<()> {
    let shape: String = shape.iter().map(|length| format!("{length}, ")).collect();
    let header = format!("{{'descr': '{dtype}', 'fortran_order': False, 'shape': ({shape}), }}");
    let before = MAGIC_AND_VERSION.len() + size_of::<u16>();
    let length = (before + header.len() + 1).next_multiple_of(ALIGNMENT) - before;
    out.write_all(MAGIC_AND_VERSION)?;
    out.write_all(&(length as u16).to_le_bytes())?;
    writeln!(out, "{header:0$}", length - 1)?;
    reals.try_for_each(|x| match is_single::<T>() {
        true => out.write_all(&(x.to_f64() as f32).to_le_bytes()),
        false => out.write_all(&x.to_f64().to_le_bytes()),
    })
}
