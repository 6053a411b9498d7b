//! Validation on several threads.

use std::io::Read;
use std::sync::Arc;
use std::thread;

use dtd_core::internal::subset::Instructions;

use super::pool::Pool;
use super::relay::Relay;
use crate::read::events::{Events, Sink};

/// The sink that wants only the verdict, and shares the work out.
pub(crate) struct SharedVerdict {
    pub threads: usize,
}

impl Sink for SharedVerdict {
    const INSTRUCTIONS: Instructions = Instructions::Skip;

    fn drain(&mut self, events: &mut Events<'_>, source: &mut dyn Read) {
        thread::scope(|scope| {
            let pool = Pool::new(self.threads - 1, |thread, task| {
                thread.spawn_scoped(scope, task).is_ok()
            });
            events.skip_while(Relay::new(source, pool, Arc::new(check)), |events, relay| {
                while relay.join_next(events).is_some() {}
                true
            });
        });
    }
}

fn check<'s>(mut events: Events<'s>, bytes: &[u8]) -> Option<(Events<'s>, ())> {
    let mut is_whole = false;
    events.skip_while(bytes, |events, rest| {
        is_whole = rest.is_empty() && events.is_at_rest();
        !is_whole && events.problems().are_none()
    });
    is_whole.then_some((events, ()))
}
