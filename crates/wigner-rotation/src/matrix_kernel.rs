//! A rotation as the argument of a matrix: the d recurrence, with the phases applied as each vector is stored.

use num_complex::Complex;
use wigner_core::internal::{Arithmetic, Backend, F64s, Pack, Token, Tokens, is_hardware};
use wigner_core::{Real, Result, Spin, engine, with_simd};
use wigner_methods::internal::{
    AcrossAngles, Epilogue, Factorials, MatrixEngine, MatrixFill, Rows, Settings, Side, scatter, workspace,
};
use wigner_methods::{Argument, Scratch};

use crate::by_method::ByMethod;
use crate::half_angles::HalfAngles;
use crate::in_f64;
use crate::phases::{ComplexPack, Phases, lowest_phase};
use crate::rotation::{Form, Rotation};

type AnyBigD<T> = dyn MatrixEngine<Rotation<T>>;

impl<T: Real> Argument for Rotation<T> {
    type Real = T;
    type Entry = Complex<T>;

    fn validate(&self) -> Result<()> {
        // Every constructor of a rotation has checked it already.
        Ok(())
    }

    fn transposed(&self) -> Self {
        Self(match self.0.clone() {
            Form::Euler([phi, theta, psi]) => Form::Euler([psi, -theta, phi]),
            Form::Quaternion([w, x, y, z]) => Form::Quaternion([w, x, -y, z]),
        })
    }

    #[inline]
    fn fill_from_polynomials(&self, tokens: Tokens, j: Spin, out: &mut [Complex<T>]) -> bool {
        (const { is_hardware::<T>() }) && in_f64::fill_matrix(tokens, j, self, out)
    }

    fn engine(j: Spin, settings: &Settings) -> Result<Box<AnyBigD<T>>> {
        match settings.method {
            Some(_) => Ok(Box::new(ByMethod(T::engine(j, settings)?))),
            None => engine!(BigDKernel as AnyBigD<T>, settings.tokens, settings.rounded, j.dimension()),
        }
    }
}

struct BigDKernel<B: Backend>(Factorials<B::Core>);

struct BigDMemory<B: Backend> {
    filling: MatrixFill<B::Core>,
    phi: Phases<B::Core>,
    psi: Phases<B::Core>,
    across: Option<AcrossAngles<B::Core>>,
    lane_phases: PhasesByLane<B>,
}

impl<B: Backend> BigDKernel<B> {
    fn new(token: B::Token, dimension: usize) -> Result<Self> {
        Factorials::new(token, dimension).map(Self)
    }

    fn workspace<'a>(&self, scratch: &'a mut Scratch) -> Result<&'a mut BigDMemory<B>> {
        let token = self.0.token;
        let dimension = self.0.length;
        workspace(scratch, dimension, || {
            let phi = Phases::new(token, dimension)?;
            let psi = Phases::new(token, dimension)?;
            let lane_phases = PhasesByLane { phases: Vec::new() };
            Ok(BigDMemory { filling: MatrixFill::new(&self.0)?, phi, psi, across: None, lane_phases })
        })
    }
}

impl<B: Backend> BigDMemory<B> {
    fn set(&mut self, factorials: &Factorials<B::Core>, dimension: usize, halves: &HalfAngles<B>) {
        self.filling.wedge.set_angle(factorials, dimension, &halves.theta);
        self.phi.set(&halves.phi, dimension);
        self.psi.set(&halves.psi, dimension);
    }

    fn fill(
        &mut self,
        factorials: &Factorials<B::Core>,
        j: Spin,
        rows: Rows<Complex<B::Real>>,
    ) -> Result<()> {
        let epilogue = PhaseEpilogue { phi: &self.phi, psi: &self.psi, half: j.dimension().div_ceil(2) };
        self.filling.fill::<B, _>(factorials, j, &epilogue, rows)
    }
}

impl<B: Backend> MatrixEngine<Rotation<B::Real>> for BigDKernel<B> {
    fn fill(
        &self,
        j: Spin,
        rotation: &Rotation<B::Real>,
        fresh: bool,
        rows: Rows<Complex<B::Real>>,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let workspace = self.workspace(scratch)?;
        if fresh {
            workspace.set(&self.0, j.dimension(), &HalfAngles::of_one(self.0.token, rotation));
        }
        workspace.fill(&self.0, j, rows)
    }

    fn fill_batch(
        &self,
        j: Spin,
        rotations: &[Rotation<B::Real>],
        out: &mut [Complex<B::Real>],
        scratch: &mut Scratch,
    ) -> Result<()> {
        let workspace = self.workspace(scratch)?;
        let dimension = j.dimension();
        let size = j.dimension().pow(2);
        for (rotations, out) in rotations.chunks(B::LANES).zip(out.chunks_mut(B::LANES * size)) {
            let halves = HalfAngles::<B>::of(self.0.token, rotations);
            let mut all_alone = true;
            if const { B::LANES > 1 }
                && let Some(across) = AcrossAngles::if_suited(&mut workspace.across, &self.0)?
            {
                across.fill(&self.0, &halves.theta);
                workspace.lane_phases.write(self.0.token, dimension, &halves, &across.entries, out);
                all_alone = false;
            }
            for (lane, matrix) in out.chunks_exact_mut(size).enumerate() {
                if all_alone || AcrossAngles::<B::Core>::declines(&halves.theta, lane) {
                    workspace.set(&self.0, dimension, &halves.broadcast(lane));
                    workspace.fill(&self.0, j, Rows::whole(dimension, matrix))?;
                }
            }
        }
        Ok(())
    }
}

/// The phases of small D matrices, with one rotation in each lane.
struct PhasesByLane<B: Backend> {
    /// exp(-i m phi) and exp(-i m psi), for each m.
    phases: Vec<[ComplexPack<B::Work>; 2]>,
}

impl<B: Backend> PhasesByLane<B> {
    /// Applies the phases to the matrices `d`, and writes each lane to its place in `out`.
    fn write(
        &mut self,
        token: B::Token,
        dimension: usize,
        halves: &HalfAngles<B>,
        d: &[B::Work],
        out: &mut [Complex<B::Real>],
    ) {
        let one = ComplexPack::real(token, 1.0);
        self.phases.resize(dimension, [one.clone(), one]);
        let phases = &mut self.phases[..];
        with_simd!(token, || {
            let (mut phi, phi_step) = lowest_phase(token, &halves.phi, dimension);
            let (mut psi, psi_step) = lowest_phase(token, &halves.psi, dimension);
            for position in (0..dimension.div_ceil(2)).rev() {
                let below = [phi.narrowed::<B>(), psi.narrowed::<B>()];
                phases[dimension - 1 - position] = [below[0].conjugate(), below[1].conjugate()];
                phases[position] = below;
                (phi, psi) = (phi.times(&phi_step), psi.times(&psi_step));
            }
            // A product and a shift divide these small indices exactly, and much faster.
            let reciprocal = (1_usize << 20).div_ceil(dimension);
            scatter(
                dimension * dimension,
                out,
                #[inline(always)]
                |index| {
                    let row = (index * reciprocal) >> 20;
                    let entry =
                        phases[row][0].times(&phases[index - row * dimension][1]).times_real(&d[index]);
                    [entry.re, entry.im]
                },
                #[inline(always)]
                |re, im, target| B::write_complex(re, im, target),
            );
        });
    }
}

/// D from d.
struct PhaseEpilogue<'a, B: Backend> {
    phi: &'a Phases<B::Core>,
    psi: &'a Phases<B::Core>,
    half: usize,
}

impl<B: Backend> Epilogue<B> for PhaseEpilogue<'_, B> {
    type Entry = Complex<B::Real>;
    /// The phases of the rows, and of the columns.
    type Factors = [ComplexPack<B::Work>; 2];
    const IS_CHEAP: bool = B::Work::PRECISION <= 53;

    #[inline(always)]
    fn factors(&self, top: usize, column: usize, side: Side) -> Self::Factors {
        let phi = self.phi.vector(self.half, top);
        let psi = self.psi.vector(self.half, column);
        match side {
            Side::Left => [phi, psi],
            Side::Right => [phi, ComplexPack { re: psi.re.reversed(), im: psi.im.reversed().negated() }],
        }
    }

    #[inline(always)]
    fn write([phi, psi]: &Self::Factors, row: usize, d: &B::Work, target: &mut [Self::Entry]) {
        let entries = phi.broadcast(d.approximate().token(), row).times(psi).times_real(d);
        B::write_complex(&entries.re, &entries.im, target);
    }

    #[inline(always)]
    fn mirror(token: B::Token, source: &[Self::Entry], target: &mut [Self::Entry], last_is_odd: bool) {
        B::mirror_complex(token, source, target, last_is_odd);
    }
}
