//! Broadcasting an array's other axes against a stack of rotations or of directions.
//!
//! They line up from the left, and axes of length 1 broadcast. Data with no other axes gain the stack's in front.

use std::ops::Range;

use wigner_core::{Error, Result};

/// Axes that cannot be merged with a neighbour. Each at least doubles the size.
const MAX_AXES: usize = 32;

/// The offsets of a vector in the data and in the result, and its index in the stack; or the steps of those along an axis.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Offsets {
    pub input: usize,
    pub output: usize,
    pub in_stack: usize,
}

impl Offsets {
    #[inline]
    fn times(self, count: usize) -> Self {
        Self { input: self.input * count, output: self.output * count, in_stack: self.in_stack * count }
    }

    #[inline]
    fn plus(self, other: Self) -> Self {
        Self {
            input: self.input + other.input,
            output: self.output + other.output,
            in_stack: self.in_stack + other.in_stack,
        }
    }
}

/// Some axes, each with its length and its steps, the fastest first.
#[derive(Default)]
pub(crate) struct Strides {
    axes: [(usize, Offsets); MAX_AXES],
    rank: usize,
}

impl Strides {
    /// Adds a slower axis, or joins it to the last.
    pub fn push(&mut self, length: usize, step: Offsets) -> Result<()> {
        if let Some(last) = self.axes[..self.rank].last_mut().filter(|last| last.1.times(last.0) == step) {
            last.0 *= length;
            return Ok(());
        }
        let too_many = || Error::PastLimit {
            name: "the number of axes",
            value: (MAX_AXES + 1).to_string(),
            limit: MAX_AXES,
            what: "an array",
        };
        *self.axes.get_mut(self.rank).ok_or_else(too_many)? = (length, step);
        self.rank += 1;
        Ok(())
    }

    /// The number of places.
    pub fn count(&self) -> usize {
        self.axes[..self.rank].iter().map(|axis| axis.0).product()
    }

    /// The length and the steps of the fastest axis.
    #[inline]
    pub fn fastest(&self) -> (usize, Offsets) {
        (self.axes[0].0.max(1), self.axes[0].1)
    }

    /// The place with this number, counted from `start`.
    #[inline]
    pub fn locate(&self, mut number: usize, mut start: Offsets) -> Offsets {
        let Some((slowest, others)) = self.axes[..self.rank].split_last() else { return start };
        for &(length, step) in others {
            start = start.plus(step.times(number % length));
            number /= length;
        }
        start.plus(slowest.1.times(number))
    }
}

/// The shape of a stack.
#[derive(Clone, Copy, Debug)]
pub(crate) enum StackShape<'a> {
    List(usize),
    Axes(&'a [usize]),
}

impl StackShape<'_> {
    fn lengths(&self) -> &[usize] {
        match self {
            Self::List(length) => std::slice::from_ref(length),
            Self::Axes(lengths) => lengths,
        }
    }
}

/// The axes of an array before and after its coefficients, beside a stack.
pub(crate) struct Broadcast<'a> {
    before: &'a [usize],
    after: &'a [usize],
    stack: StackShape<'a>,
}

impl<'a> Broadcast<'a> {
    /// If they do not line up, `complaint` gets the shape of the stack and the other axes.
    pub fn new(
        [before, after]: [&'a [usize]; 2],
        stack: StackShape<'a>,
        complaint: fn(&[usize], &[usize]) -> String,
    ) -> Result<Self> {
        let others = || before.iter().chain(after);
        let agrees = |(&ours, &theirs): (&usize, &usize)| ours == theirs || ours == 1 || theirs == 1;
        let too_many = (1..stack.lengths().len()).contains(&others().count());
        if too_many || !others().zip(stack.lengths()).all(agrees) {
            return Err(Error::InvalidRequest {
                reason: complaint(stack.lengths(), &[before, after].concat()),
            });
        }
        Ok(Self { before, after, stack })
    }

    /// The numbers of the result's other axes: those before the coefficients, and those after.
    pub fn axes(&self) -> [Range<usize>; 2] {
        match self.before.len() + self.after.len() {
            0 => [0..self.stack.lengths().len(), 0..0],
            all => [0..self.before.len(), self.before.len()..all],
        }
    }

    /// The length of one of those: in the data, in the result, and in the stack.
    pub fn lengths(&self, axis: usize) -> Offsets {
        let input = self.before.iter().chain(self.after).nth(axis).copied().unwrap_or(1);
        let in_stack = self.stack.lengths().get(axis).copied().unwrap_or(1);
        Offsets { input, output: if input == 1 { in_stack } else { input }, in_stack }
    }

    /// The shape of a result that has the axes `own` in place of the coefficients.
    pub fn result_shape(&self, own: &[usize]) -> impl Iterator<Item = usize> {
        let [before, after] = self.axes().map(|axes| axes.map(|axis| self.lengths(axis).output));
        before.chain(own.iter().copied()).chain(after)
    }

    /// Gives `visit` the length and the steps of each of `axes` that is longer than 1, the fastest first. `size` is
    /// that of all faster axes, and is returned with these in it. The result must exist, and not be empty.
    pub fn visit(
        &self,
        axes: Range<usize>,
        mut size: Offsets,
        mut visit: impl FnMut(usize, Offsets) -> Result<()>,
    ) -> Result<Offsets> {
        for Offsets { input, output, in_stack } in axes.rev().map(|axis| self.lengths(axis)) {
            let step = |length, size| if length == 1 { 0 } else { size };
            if output > 1 {
                visit(
                    output,
                    Offsets {
                        input: step(input, size.input),
                        in_stack: step(in_stack, size.in_stack),
                        ..size
                    },
                )?;
            }
            size = Offsets {
                input: size.input * input,
                output: size.output * output,
                in_stack: size.in_stack * in_stack,
            };
        }
        Ok(size)
    }
}
