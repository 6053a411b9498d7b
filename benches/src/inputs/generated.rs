//! Seeded documents of shipments, for a machine without the corpus.

use std::path::Path;

use dtd_xml::WriteOptions;
use dtd_xml::prelude::*;
use fastrand::Rng;

use super::{Input, Typed};
use crate::Result;
use crate::peers::{self, Peer};

dtd_xml::dtd!("shipments.dtd");

pub fn input() -> Input {
    Input {
        name: "Shipments",
        dtd: Path::new(env!("CARGO_MANIFEST_DIR")).join("shipments.dtd"),
        documents,
        counted: "shipment",
        typed: Typed::of::<Shipments, Shipment>(),
        peer: Some(Peer::of::<peers::shipments::Shipments>()),
    }
}

fn documents() -> Result<Vec<String>> {
    let random = &mut Rng::with_seed(1);
    let shipments = Shipments { shipment: (0..3000).map(|_| shipment(random)).collect() };
    Ok(vec![shipments.to_xml_with(&WriteOptions::new().indent(2))?])
}

fn words(random: &mut Rng, most: usize) -> String {
    let words = (0..random.usize(1..=most))
        .map(|_| (0..random.usize(2..10)).map(|_| random.lowercase()).collect::<String>());
    Vec::from_iter(words).join(" ")
}

fn shipment(random: &mut Rng) -> Shipment {
    let mut address = || {
        Address::new(
            words(random, 3),
            words(random, 1),
            random.u32(..99999).to_string(),
            words(random, 1),
        )
    };
    let (from, to) = (address(), address());
    let goods = Goods::new(random.u8(1..20).to_string(), words(random, 8));
    let mut shipment = Shipment::new(
        random.u64(..).to_string(),
        Sender::new(words(random, 2), from),
        Recipient::new(words(random, 2), to),
        Parcel::new(random.u16(..).to_string(), goods),
    );
    for day in 1..random.u8(1..8) {
        shipment.event.push(Event::new(
            format!("2025-03-{day:02}"),
            words(random, 2),
            words(random, 4),
        ));
    }
    shipment.remark = random
        .bool()
        .then(|| Remark::from(words(random, 30)).with_content(Em::new(words(random, 2))));
    shipment
}
