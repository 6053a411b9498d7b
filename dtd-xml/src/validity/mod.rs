//! What the reader and the writer share to check a document and to say what is wrong with it.

mod ids;
pub(crate) mod messages;
mod trail;

pub(crate) use ids::{Dangling, Ids};
pub(crate) use trail::{Steps, Trail};
