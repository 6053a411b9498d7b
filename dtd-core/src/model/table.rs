//! Named things, in the order they were declared.

use foldhash::HashMap;

#[derive(Debug)]
pub(crate) struct Table<T> {
    items: Vec<T>,
    positions: HashMap<Box<str>, usize>,
}

impl<T> Table<T> {
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    pub fn get(&self, name: &str) -> Option<&T> {
        self.positions.get(name).map(|&position| &self.items[position])
    }

    /// The position of `name`. Only a new name gets the item: the first declaration binds.
    pub fn bind(&mut self, name: &str, item: impl FnOnce(usize) -> T) -> usize {
        if let Some(&position) = self.positions.get(name) {
            return position;
        }
        let position = self.items.len();
        self.positions.insert(name.into(), position);
        self.items.push(item(position));
        position
    }
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { items: Vec::new(), positions: HashMap::default() }
    }
}
