//! Makes nodes that no file spells out. Each stands at the place of what it was made from.

use std::borrow::Cow;

use super::{Entry, Node, Value};
use crate::file::error::Span;

impl Span {
    pub(crate) fn text<'t>(self, text: impl Into<Cow<'t, str>>) -> Node<'t> {
        self.holding(Value::Text(text.into()))
    }

    /// A double stands for its shortest decimal.
    pub(crate) fn number<'t>(self, number: impl ToString) -> Node<'t> {
        self.holding(Value::Number(number.to_string().into()))
    }

    pub(crate) fn numbers<'t>(self, numbers: impl IntoIterator<Item = f64>) -> Node<'t> {
        // Adding zero drops the sign of -0.
        Node::list(self, numbers.into_iter().map(|one| self.number(one + 0.0)))
    }

    pub(crate) fn truth<'t>(self, truth: bool) -> Node<'t> {
        self.holding(Value::Boolean(truth))
    }

    pub(crate) fn table<'t>(
        self,
        entries: impl IntoIterator<Item = (&'static str, Node<'t>)>,
    ) -> Node<'t> {
        Node::table(self, Vec::new()).with_all(entries)
    }

    fn holding(self, value: Value<'_>) -> Node<'_> {
        Node { span: self, value }
    }
}

impl<'t> Node<'t> {
    /// The value of a key, if this is a table that has it.
    pub(crate) fn get(&self, key: &str) -> Option<&Self> {
        self.entry(key).map(|entry| &entry.node)
    }

    pub(crate) fn into_entries(self) -> Vec<Entry<'t>> {
        match self.value {
            Value::Table(entries) => entries.into(),
            _ => Vec::new(),
        }
    }

    /// The table with this entry, in place of any with the same key.
    pub(crate) fn with(self, key: &'static str, node: Self) -> Self {
        self.with_all([(key, node)])
    }

    pub(crate) fn with_all(self, added: impl IntoIterator<Item = (&'static str, Self)>) -> Self {
        let span = self.span;
        let mut entries = self.into_entries();
        for (key, node) in added {
            match entries.iter_mut().find(|entry| entry.has_key(key)) {
                Some(entry) => entry.node = node,
                None => entries.push(Entry::implied(key, node)),
            }
        }
        Self::table(span, entries)
    }

    pub(crate) fn without(self, keys: &[&str]) -> Self {
        if keys.iter().all(|key| self.get(key).is_none()) {
            return self;
        }
        let (span, mut entries) = (self.span, self.into_entries());
        entries.retain(|entry| !keys.iter().any(|key| entry.has_key(key)));
        Self::table(span, entries)
    }

    /// The table with a list under `key`, unless that list is empty.
    pub(crate) fn with_list(self, key: &'static str, items: Vec<Self>) -> Self {
        let list = (!items.is_empty()).then(|| (key, Self::list(self.span, items)));
        self.with_all(list)
    }
}
