//! Seeded random content models, and a matcher simple enough to trust.

use std::collections::BTreeSet;

use fastrand::Rng;

pub const DTD_COUNT: u64 = 4;
const MODELS_EACH: usize = 50;

pub struct Model {
    term: Term,
    quantifier: &'static str,
}

enum Term {
    Child(char),
    Sequence(Vec<Model>),
    Choice(Vec<Model>),
}

/// The models of `m0`, `m1` and so on. More kinds of child make more models deterministic.
pub fn models(seed: u64) -> Vec<Model> {
    let random = &mut Rng::with_seed(seed);
    (0..MODELS_EACH).map(|_| Model::random(random, last_child(seed), 0)).collect()
}

pub fn last_child(seed: u64) -> char {
    ['c', 'h', 'p', 'z'][seed as usize]
}

pub fn dtd(seed: u64) -> String {
    let children = ('a'..=last_child(seed)).map(|name| format!("<!ELEMENT {name} EMPTY>"));
    let models = models(seed)
        .into_iter()
        .enumerate()
        .map(|(n, model)| format!("<!ELEMENT m{n} {}>", model.text()));
    children.chain(models).collect()
}

impl Model {
    pub fn random(random: &mut Rng, last: char, depth: u32) -> Self {
        let is_child = depth == 3 || (depth > 0 && random.u8(..5) < 3);
        let (is_choice, size) = (random.bool(), random.usize(1..=3));
        let term = match is_child {
            true => Term::Child(random.char('a'..=last)),
            false => {
                let members = (0..size).map(|_| Self::random(random, last, depth + 1)).collect();
                if is_choice { Term::Choice(members) } else { Term::Sequence(members) }
            }
        };
        Self { term, quantifier: ["", "", "", "?", "*", "+"][random.usize(..6)] }
    }

    pub fn text(&self) -> String {
        let group = |members: &[Self], joint| {
            format!("({})", Vec::from_iter(members.iter().map(Self::text)).join(joint))
        };
        let term = match &self.term {
            Term::Child(name) => name.to_string(),
            Term::Sequence(members) => group(members, ","),
            Term::Choice(members) => group(members, "|"),
        };
        term + self.quantifier
    }

    /// Children that it allows.
    pub fn sample(&self, random: &mut Rng) -> String {
        let times = match self.quantifier {
            "?" => 0..=1,
            "*" => 0..=2,
            "+" => 1..=2,
            _ => 1..=1,
        };
        let samples = (0..random.u8(times)).map(|_| match &self.term {
            Term::Child(name) => name.to_string(),
            Term::Sequence(members) => members.iter().map(|member| member.sample(random)).collect(),
            Term::Choice(members) => members[random.usize(..members.len())].sample(random),
        });
        samples.collect()
    }

    pub fn matches(&self, children: &str) -> bool {
        self.ends(children, [0].into()).contains(&children.len())
    }

    /// Every offset at which a match from one of `starts` can end.
    fn ends(&self, children: &str, starts: BTreeSet<usize>) -> BTreeSet<usize> {
        let once = |starts: BTreeSet<usize>| match &self.term {
            Term::Child(name) => starts
                .iter()
                .filter(|&&at| children[at..].starts_with(*name))
                .map(|at| at + 1)
                .collect(),
            Term::Sequence(members) => {
                members.iter().fold(starts, |starts, member| member.ends(children, starts))
            }
            Term::Choice(members) => {
                members.iter().flat_map(|member| member.ends(children, starts.clone())).collect()
            }
        };
        let mut ends: BTreeSet<usize> = once(starts.clone());
        while matches!(self.quantifier, "*" | "+") && !once(ends.clone()).is_subset(&ends) {
            ends.extend(once(ends.clone()));
        }
        if matches!(self.quantifier, "*" | "?") {
            ends.extend(starts);
        }
        ends
    }
}
