//! The angles of the rotation that a thread is working on, and the recurrence for its d.

use wigner_core::Spin;
use wigner_core::internal::Backend;
use wigner_methods::internal::{Factorials, HalfAngle, Tables, Wedge};
use wigner_rotation::internal::HalfAngles;

use super::packing::Job;

pub(super) struct DRecurrence<'a, B: Backend> {
    factorials: &'a Factorials<B>,
    wedge: &'a mut Wedge<B>,
    /// The number of the rotation that the wedge is set to, and its angles.
    current: Option<(usize, HalfAngles<B>)>,
}

impl<'a, B: Backend> DRecurrence<'a, B> {
    pub fn new(factorials: &'a Factorials<B>, wedge: &'a mut Wedge<B>) -> Self {
        Self { factorials, wedge, current: None }
    }

    #[inline(always)]
    pub fn token(&self) -> B::Token {
        self.factorials.token
    }

    /// Takes the job's rotation with this number. Returns its angles, in the layout's axes.
    pub fn set_rotation(&mut self, job: &Job<B::Real>, number: usize) -> &HalfAngles<B> {
        self.current.take_if(|current| current.0 != number);
        let token = self.token();
        let factorials = self.factorials;
        let (_, angles) = self.current.get_or_insert_with(|| {
            let angles = HalfAngles::<B>::of_one(token, &job.rotations.list[number]);
            let angles = if job.layout.permutes_axes { angles.permuted(token) } else { angles };
            self.wedge.set_angle(factorials, factorials.length, &angles.theta);
            (number, angles)
        });
        angles
    }

    pub fn set_angle(&mut self, theta: &HalfAngle<B::Wide>) {
        self.current = None;
        self.wedge.set_angle(self.factorials, self.factorials.length, theta);
    }

    /// What the strips of d need at the spin `j`.
    pub fn at_spin(&mut self, j: Spin) -> Tables<'_, B> {
        self.wedge.set_spin(self.factorials, j);
        (self.wedge, self.factorials)
    }
}
