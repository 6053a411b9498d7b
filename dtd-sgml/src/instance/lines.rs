//! Which line ends are data (ISO 8879, 7.6.1).
//!
//! The first in an element is not, nor the last, nor one that ends a line of nothing but markup. So
//! one is held back until something follows it. An included element counts as markup.

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    /// Since the element or the line began, there has been markup and nothing else.
    #[default]
    Bare,
    AtBoundary,
    AfterData,
    Holding,
    /// As `Bare`, with an earlier line end held.
    HoldingBare,
}

/// A method that gives true has found that the line end which was held is data.
#[derive(Default)]
pub(super) struct Lines {
    state: State,
    /// That around each included element that is open.
    outer: Vec<State>,
}

impl Lines {
    #[inline]
    fn is_holding(&self) -> bool {
        matches!(self.state, State::Holding | State::HoldingBare)
    }

    #[inline]
    pub fn record_end(&mut self) -> bool {
        let next = if self.state == State::Bare { State::AtBoundary } else { State::Holding };
        std::mem::replace(&mut self.state, next) == State::Holding
    }

    #[inline]
    pub fn record_start(&mut self) {
        self.state = if self.is_holding() { State::Holding } else { State::AtBoundary };
    }

    pub fn markup(&mut self) {
        self.state = match self.state {
            State::AtBoundary => State::Bare,
            State::Holding => State::HoldingBare,
            other => other,
        };
    }

    #[inline]
    pub fn data(&mut self) -> bool {
        let was_holding = self.is_holding();
        self.state = State::AfterData;
        was_holding
    }

    #[inline]
    pub fn start(&mut self, is_included: bool) -> bool {
        let releases = self.is_holding() && !is_included;
        self.outer.extend(is_included.then_some(self.state));
        self.state = State::Bare;
        releases
    }

    #[inline]
    pub fn end(&mut self, is_included: bool) {
        self.state = State::AfterData;
        if let Some(outer) = self.outer.pop_if(|_| is_included) {
            self.state = outer;
            self.markup();
        }
    }
}
