use super::{Value, teardown};

/// Every sequence is stored whole. The kind keeps the differences that templates can observe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListKind {
    List,
    Tuple,
    /// A `(grouper, list)` pair whose parts also have names.
    Group,
    /// What MiniJinja computes lazily. It is no `sequence`.
    Lazy,
    /// A lazy sequence that does not tell its length.
    Unsized,
}

#[derive(Clone)]
pub struct List {
    pub kind: ListKind,
    pub items: Vec<Value>,
}

impl List {
    pub fn is_lazy(&self) -> bool {
        matches!(self.kind, ListKind::Lazy | ListKind::Unsized)
    }

    pub fn is_tuple(&self) -> bool {
        self.kind == ListKind::Tuple
    }
}

impl Drop for List {
    fn drop(&mut self) {
        teardown::drop_shallowly(std::mem::take(&mut self.items));
    }
}
