//! The one allocator that settles every clash.

use foldhash::HashMap;

/// The names taken in one namespace, each with the number that its next namesake will try.
#[derive(Default)]
pub struct Scope(HashMap<String, usize>);

impl Scope {
    pub fn reserve(&mut self, name: &str) {
        self.0.entry(name.to_owned()).or_insert(2);
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// `wish`, or else `wish` with the lowest free number from 2.
    pub fn claim(&mut self, wish: String) -> String {
        let joint = if wish.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        let mut name = wish.clone();
        while self.is_taken(&name) {
            let next = self.0.entry(wish.clone()).or_default();
            name = format!("{wish}{joint}{next}");
            *next += 1;
        }
        self.reserve(&name);
        name
    }

    /// Claims a name for each wish. Every plain name is given out before any number is, so that
    /// a second `a` never takes the name of an `a2`.
    pub fn claim_all(&mut self, wishes: impl IntoIterator<Item = String>) -> Vec<String> {
        let plain = wishes
            .into_iter()
            .map(|wish| if self.is_taken(&wish) { Err(wish) } else { Ok(self.claim(wish)) });
        let plain: Vec<_> = plain.collect();
        plain.into_iter().map(|name| name.unwrap_or_else(|wish| self.claim(wish))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_namesakes_without_taking_plain_names() {
        let names = Scope::default().claim_all(["a", "a", "a2", "h1", "h1", "a"].map(String::from));
        assert_eq!(names, ["a", "a3", "a2", "h1", "h1_2", "a4"]);
    }
}
