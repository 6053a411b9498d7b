//! What may stand before and after the root: white space, comments and processing instructions.

use std::io::Read;

use super::Result;
use crate::limits::{Limit, Limits};
use crate::text::{Input, markup};

/// What to do with the processing instructions outside the root.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instructions {
    /// Give them to the caller.
    Keep,
    /// Check them, in flat memory.
    Skip,
}

impl Instructions {
    /// Moves `input` on to the next thing of any other kind, and gives the instructions it keeps.
    pub fn read_misc(
        self,
        input: &mut Input,
        source: &mut dyn Read,
        limits: &Limits,
    ) -> Result<Vec<String>> {
        let (mut kept, mut size) = (Vec::new(), 0);
        let bound = Limit::PrologSize.within(limits);
        loop {
            input.discard();
            input.skip_space(source)?;
            input.need(source, "<!--".len());
            if input.rest().starts_with("<!--") {
                markup::skip_comment(input, source)?;
            } else if !input.rest().starts_with("<?") {
                return Ok(kept);
            } else if self == Self::Skip {
                markup::skip_instruction(input, source, limits)?;
            } else {
                let instruction = markup::hold_instruction(input, source, bound)?;
                size += instruction.len();
                bound.check(size).map_err(|error| input.locate(error.at_offset(0)))?;
                kept.push(input.text()[instruction].to_owned());
            }
        }
    }
}
