//! SGML's content that does not come in the order of a type's fields: `&` groups and inclusions.

use std::any::Any;

use super::{Reader, Token, lists};
use crate::read::events::Events;
use crate::schema::{Rules, State};
use crate::v1::Item;
use crate::{Included, Order};

type Held = Box<dyn Any + Send + Sync>;

/// Reads an item of one type, if it comes next.
#[derive(Clone, Copy)]
pub struct ReadItem(fn(&mut Reader<'_>) -> Option<Held>);

/// What has been read and waits for its field.
#[derive(Default)]
pub(super) struct Arranged {
    /// The members of `&` groups, the next field's last.
    members: Vec<Option<Held>>,
    /// The open elements that can have inclusions.
    hosts: Vec<Host>,
}

struct Host {
    depth: usize,
    rules: &'static Rules,
    state: &'static State,
    /// How many children it has had that its model names.
    children: usize,
    read: ReadItem,
    included: Vec<(usize, Held)>,
}

impl Arranged {
    /// Forgets what was for a value that has failed.
    pub fn clear(&mut self) {
        self.members.clear();
        self.hosts.clear();
    }

    /// Notes the element `id` that has just opened. If it is an inclusion, tells how to read it.
    #[inline]
    pub fn inclusion(&mut self, id: Token, events: &Events<'_>) -> Option<ReadItem> {
        let host = self.hosts.last_mut().filter(|host| host.depth + 1 == events.depth())?;
        if host.rules.includes(host.state, id) {
            return Some(host.read);
        }
        host.state = host.rules.after(host.state, id)?;
        host.children += 1;
        None
    }
}

/// Reads the [inclusion](Arranged::inclusion) that comes next, and keeps it for its host.
pub(super) fn keep_inclusion(reader: &mut Reader<'_>, ReadItem(read): ReadItem) {
    match read(reader).zip(reader.arranged().hosts.last_mut()) {
        Some((item, host)) => host.included.push((host.children, item)),
        None => reader.stop(),
    }
}

/// How to read the field that `_field` gives.
pub fn item_of<S, T: Item>(_field: fn(&S) -> &T) -> ReadItem {
    ReadItem(read_item::<T>)
}

fn read_item<T: Item>(reader: &mut Reader<'_>) -> Option<Held> {
    let item = T::read(reader)?;
    lists::boxed(reader, size_of::<T>());
    Some(Box::new(item))
}

/// Reads the `members` of a group as they come, for [`member`] to give out in their own order.
pub fn members(reader: &mut Reader<'_>, members: &[ReadItem]) -> Order {
    let (mut slots, mut places) = (Vec::from_iter(members.iter().map(|_| None)), Vec::new());
    while let Some(place) = slots.iter_mut().zip(members).position(|(slot, ReadItem(read))| {
        slot.is_none() && {
            *slot = read(reader);
            slot.is_some()
        }
    }) {
        places.push(place);
    }
    reader.arranged().members.extend(slots.into_iter().rev());
    Order::of(places)
}

/// The next member, if it has come.
pub fn member<T: Item>(reader: &mut Reader<'_>) -> Option<T> {
    Some(*reader.arranged().members.pop()??.downcast().ok()?)
}

/// Has the inclusions of the element just entered set aside, for the field that `_field` gives.
pub fn begin_host<S, T: Item>(reader: &mut Reader<'_>, _field: fn(&S) -> &Included<T>) {
    watch(reader, ReadItem(read_item::<T>));
}

fn watch(reader: &mut Reader<'_>, read: ReadItem) {
    reader.events_mut().watch();
    let (depth, rules) = (reader.events().depth(), reader.events().rules());
    let host =
        Host { depth, rules, state: &rules.states[0], children: 0, read, included: Vec::new() };
    reader.arranged().hosts.push(host);
}

/// Those inclusions, once all the other fields have been read.
pub fn included<T: Item>(reader: &mut Reader<'_>) -> Included<T> {
    let mut included = Included::default();
    for (place, item) in end_host(reader) {
        if let Ok(item) = item.downcast::<T>() {
            included.insert(place, *item);
        }
    }
    included
}

fn end_host(reader: &mut Reader<'_>) -> Vec<(usize, Held)> {
    // Any after the last child are met on the way to the end.
    reader.peek();
    reader.arranged().hosts.pop().map(|host| host.included).unwrap_or_default()
}
