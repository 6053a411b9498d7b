//! The program that `src/measure/release.rs` builds, with a call of `program!` added. Its arguments
//! are a number of rounds, and documents. It prints each job's speed as a share of the release's.

use std::time::Instant;

/// Gives a count, on which both releases must agree.
type Job<'a> = Box<dyn Fn() -> usize + 'a>;

macro_rules! jobs {
    ($module:ident, $xml:ident, $dtd:tt, $root:tt, $record:tt) => {
        mod $module {
            use ::$xml::prelude::*;

            mod types {
                ::$xml::dtd!($dtd, crate = ::$xml, rename = { $root => "TheRoot", $record => "TheRecord" });
            }
            use types::{TheRecord, TheRoot};

            pub fn jobs(documents: &[String]) -> [(&'static str, super::Job<'_>); 4] {
                let dtd = ::$xml::Loader::new().load_file($dtd).unwrap();
                let validator = ::$xml::Validator::new().dtd(dtd);
                let all = || documents.iter().map(String::as_bytes);
                let trees = Vec::from_iter(all().map(|xml| TheRoot::from_xml_reader(xml).unwrap()));
                let errors = move |xml| validator.validate_reader(xml, None).errors().len();
                let records = |xml| TheRoot::stream::<TheRecord>(xml).map(Result::unwrap).count();
                let tree = |xml| std::hint::black_box(TheRoot::from_xml_reader(xml).unwrap());
                let length = |tree: &TheRoot| tree.to_xml().unwrap().len();
                [
                    ("validate only", Box::new(move || all().map(&errors).sum())),
                    ("stream of typed records", Box::new(move || all().map(records).sum())),
                    ("whole typed tree", Box::new(move || all().map(tree).fold(0, |count, _| count + 1))),
                    ("writing", Box::new(move || trees.iter().map(length).sum())),
                ]
            }
        }
    };
}

macro_rules! program {
    ($($dtd_root_record:tt)*) => {
        jobs!(new, today, $($dtd_root_record)*);
        jobs!(old, released, $($dtd_root_record)*);
    };
}

fn seconds(job: &Job<'_>) -> f64 {
    let start = Instant::now();
    std::hint::black_box(job());
    start.elapsed().as_secs_f64()
}

fn main() {
    let mut arguments = std::env::args().skip(1);
    let rounds: usize = arguments.next().unwrap().parse().unwrap();
    let documents = Vec::from_iter(arguments.map(|file| std::fs::read_to_string(file).unwrap()));
    for ((name, new), (_, old)) in new::jobs(&documents).into_iter().zip(old::jobs(&documents)) {
        assert_eq!(new(), old(), "{name}");
        let mut ratios = Vec::from_iter((0..rounds).map(|_| {
            // Each goes first once.
            let times = [&old, &new, &new, &old].map(seconds);
            (times[0] + times[3]) / (times[1] + times[2])
        }));
        ratios.sort_by(f64::total_cmp);
        println!("{name}\t{:.2}", ratios[rounds / 2]);
    }
}
