//! The open elements as the lexer must see them, which is as they were written.

use crate::read::events::Open;
use crate::schema::{Rules, Schema};

#[derive(Clone, Copy)]
pub(super) struct Written<'a> {
    pub open: &'a dyn Open,
    /// With XInclude's own.
    pub depth: usize,
    pub name: &'a str,
}

impl Open for Written<'_> {
    fn depth(&self) -> usize {
        self.depth
    }

    fn name(&self) -> &str {
        self.name
    }

    fn ignores_space(&self) -> bool {
        self.open.ignores_space()
    }

    fn takes_text(&self) -> bool {
        self.open.takes_text()
    }

    fn mentions(&self, child: &Rules, schema: &Schema) -> bool {
        self.open.mentions(child, schema)
    }

    fn path(&self, schema: &Schema) -> String {
        self.open.path(schema)
    }
}
