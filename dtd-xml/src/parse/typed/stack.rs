//! Watches the stack: types can be of any size, so the depth limit alone cannot protect it.

use dtd_core::internal::Limit;

use crate::parse::{AnyParser, FATAL};
use crate::{Error, ErrorKind};

#[inline(always)]
fn stack_address() -> usize {
    std::ptr::from_ref(&std::hint::black_box(std::mem::MaybeUninit::<u8>::uninit())).addr()
}

impl AnyParser<'_, '_> {
    /// Reading may use this much stack for each level that the depth limit allows.
    const STACK_A_LEVEL: usize = 7 << 10;
    const LEAST_STACK: usize = 256 * Self::STACK_A_LEVEL;

    pub(crate) fn mark_stack(&mut self) {
        self.stack_start = stack_address();
    }

    #[inline]
    fn stack_used(&self) -> usize {
        self.stack_start.abs_diff(stack_address())
    }

    /// If not, reading stops.
    #[inline]
    pub(super) fn has_stack_left(&mut self) -> bool {
        self.stack_used() < Self::LEAST_STACK / 4 || self.check_stack()
    }

    #[cold]
    fn check_stack(&mut self) -> bool {
        let allowed = self.max_depth.saturating_mul(Self::STACK_A_LEVEL).max(Self::LEAST_STACK);
        let two_more_levels = 2 * self.stack_used() / self.depth();
        if self.stack_used() + two_more_levels <= allowed {
            return true;
        }
        let error = Error::new(
            ErrorKind::Limit,
            "elements are nested too deep for the stack, for types of this size",
        );
        (self.fatal, self.token) =
            (Some(self.locate(Limit::Depth.advise(error), self.tag_start)), FATAL);
        false
    }
}
