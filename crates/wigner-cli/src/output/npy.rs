//! NumPy's file format, for f32 and f64.

use std::io::{Result, Write};

use npyz::{AutoSerialize, WriteOptions, WriterBuilder};
use wigner_big_d::{Complex, Real};

pub fn write_real<'a, T: Real>(
    out: &mut dyn Write,
    shape: &[u64],
    values: impl Iterator<Item = &'a T>,
) -> Result<()> {
    match T::PRECISION {
        f32::PRECISION => write(out, shape, values.map(|x| x.to_f64() as f32)),
        _ => write(out, shape, values.map(T::to_f64)),
    }
}

pub fn write_complex<T: Real>(out: &mut dyn Write, shape: &[u64], values: &[Complex<T>]) -> Result<()> {
    let values = values.iter().map(|z| Complex::new(z.re.to_f64(), z.im.to_f64()));
    match T::PRECISION {
        f32::PRECISION => write(out, shape, values.map(|z| Complex::new(z.re as f32, z.im as f32))),
        _ => write(out, shape, values),
    }
}

fn write<E: AutoSerialize>(
    out: &mut dyn Write,
    shape: &[u64],
    values: impl Iterator<Item = E>,
) -> Result<()> {
    let mut writer = WriteOptions::new().default_dtype().shape(shape).writer(out).begin_nd()?;
    writer.extend(values)?;
    writer.finish()
}
