//! Structs for the generated documents.

use super::mixed::Mixed;
use super::{Root, structs};

impl Root for Shipments {
    fn count(&self) -> usize {
        self.shipment.len()
    }
}

structs! {
    Shipments { "shipment" => shipment: many(Shipment) }
    Shipment {
        "@code" => code: (String),
        "@service" => service: opt(String),
        "sender" => sender: (Party),
        "recipient" => recipient: (Party),
        "parcel" => parcel: many(Parcel),
        "event" => event: many(Event),
        "remark" => remark: opt(Mixed),
    }
    Party {
        "name" => name: (String),
        "address" => address: (Address),
        "phone" => phone: opt(String),
    }
    Address {
        "street" => street: (String),
        "city" => city: (String),
        "postcode" => postcode: (String),
        "country" => country: (String),
    }
    Parcel { "weight" => weight: (String), "goods" => goods: many(Goods) }
    Goods { "@count" => count: (String), "$text" => text: (String) }
    Event { "date" => date: (String), "place" => place: (String), "status" => status: (String) }
}
