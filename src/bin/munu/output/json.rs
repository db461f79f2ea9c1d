//! JSON that is put together from parts which print themselves, so that a long list is streamed.

use std::fmt::{self, Display};
use std::rc::Rc;

use serde_json::Value;

/// Each value must print as JSON. Keys keep the order of their first use.
#[derive(Clone, Default)]
pub struct Object(Vec<(&'static str, Rc<dyn Display>)>);

impl Object {
    pub fn set(&mut self, key: &'static str, value: impl Into<Value>) {
        self.set_printed(key, value.into());
    }

    pub fn set_printed(&mut self, key: &'static str, value: impl Display + 'static) {
        self.extend(Object(vec![(key, Rc::new(value))]));
    }

    pub fn extend(&mut self, other: Object) {
        for (key, value) in other.0 {
            match self.0.iter_mut().find(|(known, _)| *known == key) {
                Some(entry) => entry.1 = value,
                None => self.0.push((key, value)),
            }
        }
    }
}

impl Display for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        for (index, (key, value)) in self.0.iter().enumerate() {
            write!(f, "{}\"{key}\":{value}", if index == 0 { "" } else { "," })?;
        }
        f.write_str("}")
    }
}

pub struct List(pub Vec<Object>);

impl Display for List {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[")?;
        separated(f, &self.0, ",")?;
        f.write_str("]")
    }
}

pub fn separated(
    f: &mut fmt::Formatter<'_>,
    items: impl IntoIterator<Item: Display>,
    separator: &str,
) -> fmt::Result {
    let mut items = items.into_iter().enumerate();
    items.try_for_each(|(index, item)| {
        write!(f, "{}{item}", if index == 0 { "" } else { separator })
    })
}
