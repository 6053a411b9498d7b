//! Children that came out of turn. What becomes of them is known only at their parent's end.

use std::collections::BTreeMap;

use crate::Repair;
use crate::read::events::order::{self, Count};
use crate::read::events::problems::Ticket;
use crate::read::events::{Context, Problems};
use crate::schema::{Rules, State};
use crate::validity::messages;

/// The open elements that have had such a child, outermost first.
#[derive(Default)]
pub(super) struct Disorder(Vec<Parent>);

struct Parent {
    depth: usize,
    moved: BTreeMap<u32, Moved>,
    /// The name of the moved child that is open and on trial.
    on_trial: Option<u32>,
    errors: Vec<Awaiting>,
}

/// The children of one name that lenient reading moves.
#[derive(Default)]
struct Moved {
    count: u64,
    /// How many more were dropped for an error in them.
    withdrawn: u64,
    /// The warnings that are to be changed if there is no room, each after how many there were.
    warnings: Vec<(u64, Ticket)>,
}

/// An error of strict reading, whose help depends on what else comes.
pub(super) struct Awaiting {
    pub ticket: Ticket,
    /// What lenient reading would do with the child.
    pub offer: String,
    /// The children that it would have had to come after.
    pub skipped: Vec<u32>,
}

/// How an element has ended.
pub(super) enum Ending {
    Complete,
    /// With the children that it lacks, if it had some out of turn.
    Incomplete(Vec<u32>),
}

impl Disorder {
    fn parent_at(&mut self, depth: usize) -> &mut Parent {
        if self.0.last().is_none_or(|parent| parent.depth != depth) {
            self.0.push(Parent {
                depth,
                moved: BTreeMap::new(),
                on_trial: None,
                errors: Vec::new(),
            });
        }
        let last = self.0.len() - 1;
        &mut self.0[last]
    }

    /// Counts a `child` of the element at `depth`, of which lenient reading has just warned.
    pub fn note_moved(&mut self, depth: usize, child: u32, problems: &mut Problems) {
        let (parent, policy) = (self.parent_at(depth), *problems.policy());
        let moved = parent.moved.entry(child).or_default();
        if policy.is_lenient && policy.can_withdraw {
            moved.warnings.extend(problems.latest().map(|ticket| (moved.count, ticket)));
            parent.on_trial = Some(child);
            problems.begin_trial();
        }
        moved.count += 1;
    }

    pub fn await_end(&mut self, depth: usize, error: Awaiting) {
        self.parent_at(depth).errors.push(error);
    }

    /// At the end of a child of the element at `depth`, tells whether it is dropped after all.
    pub fn is_withdrawn(&mut self, depth: usize, problems: &mut Problems) -> bool {
        let Some(parent) = self.0.last_mut().filter(|it| it.depth == depth) else { return false };
        let Some(child) = parent.on_trial.take().filter(|_| problems.end_trial()) else {
            return false;
        };
        let moved = parent.moved.entry(child).or_default();
        (moved.count, moved.withdrawn) = (moved.count - 1, moved.withdrawn + 1);
        moved.drop_from(moved.count, problems);
        true
    }

    /// Ends the element at `depth`, which has had these `children` and is in `state`.
    pub fn settle(
        &mut self,
        context: &mut Context<'_, '_>,
        (depth, rules, state): (usize, &Rules, &State),
        children: impl Iterator<Item = (u32, u64)>,
    ) -> Ending {
        let Some(Parent { mut moved, errors, .. }) = self.0.pop_if(|it| it.depth == depth) else {
            return if state.accepting { Ending::Complete } else { Ending::Incomplete(Vec::new()) };
        };
        let mut totals = BTreeMap::<u32, u64>::new();
        for (child, count) in children.filter(|&(child, _)| rules.mentions(child)) {
            *totals.entry(child).or_default() += count;
        }
        let counts = Vec::from_iter(totals.iter().map(|(&child, total)| {
            let (count, withdrawn) =
                moved.get(&child).map_or((0, 0), |it| (it.count, it.withdrawn));
            let most = total.saturating_sub(withdrawn);
            Count { child, least: most.saturating_sub(count), most }
        }));
        let kept = match moved.is_empty() {
            true => state.accepting.then(Vec::new),
            false => order::fit(rules, &counts, state.accepting),
        };

        let is_at_hand = |child: u32| counts.iter().any(|it| it.child == child && it.most > 0);
        for Awaiting { ticket, offer, skipped } in errors {
            let are_absent = !skipped.iter().copied().any(is_at_hand);
            let optional = || messages::optional_children(rules, &skipped, context.schema);
            let help =
                if kept.is_some() { Some(offer) } else { are_absent.then(optional).flatten() };
            context.problems.amend(ticket, |error| error.with_optional_help(help));
        }
        let Some(kept) = kept else {
            const MOST_STOPS: usize = 32;
            let mut stops = Vec::from_iter(moved.into_keys().take(MOST_STOPS));
            stops.sort_by_key(|&child| rules.order().last_rank(child));
            let lacking =
                (!stops.is_empty()).then(|| rules.children_to_end(state, &stops, is_at_hand));
            return Ending::Incomplete(lacking.unwrap_or_default());
        };
        for (count, kept) in counts.iter().zip(kept) {
            if let Some(moved) = moved.get_mut(&count.child) {
                moved.drop_from(kept - count.least, context.problems);
            }
        }
        Ending::Complete
    }

    /// Forgets the elements beneath `depth`, which will never end.
    pub fn abandon(&mut self, depth: usize, problems: &mut Problems) {
        for parent in self.0.iter_mut().filter(|parent| parent.depth >= depth) {
            parent.on_trial.take().inspect(|_| _ = problems.end_trial());
        }
        self.0.retain(|parent| parent.depth <= depth);
    }
}

impl Moved {
    /// Has the warnings of all but the first `count` say that they were dropped.
    fn drop_from(&mut self, count: u64, problems: &mut Problems) {
        while let Some((_, ticket)) = self.warnings.pop_if(|(earlier, _)| *earlier >= count) {
            problems.amend(ticket, |warning| warning.with_repair(Repair::Dropped));
        }
    }
}
