//! Mixed content for serde, with the inline elements of all the inputs.

use serde::{Deserialize, Serialize, Serializer};

#[derive(Deserialize, Serialize)]
pub struct Mixed {
    #[serde(rename = "$value", default)]
    runs: Runs,
}

#[derive(Default, Deserialize)]
#[serde(transparent)]
pub struct Runs(Vec<Inline>);

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
enum Inline {
    /// quick-xml cannot write text in a list, so text beside elements is written as `<t>`.
    #[serde(rename(deserialize = "$text", serialize = "t"))]
    Text(String),
    B(Mixed),
    Em(Mixed),
    I(Mixed),
    Sub(Mixed),
    Sup(Mixed),
    Tt(Mixed),
    U(Mixed),
    #[serde(other)]
    Other,
}

impl Serialize for Runs {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0[..] {
            [Inline::Text(text)] => serializer.serialize_str(text),
            runs => runs.serialize(serializer),
        }
    }
}
