//! Link targets by name, so that a link can come before its target or have none.

use std::{collections::HashMap, mem, sync::Arc};

use crate::model::AnchorId;

#[derive(Debug, Default)]
pub(super) struct Anchors {
    ids: HashMap<Arc<str>, AnchorId>,
    targets: Vec<Target>,
    /// Where the links to an anchor lead if it is never placed.
    pub(super) fallbacks: HashMap<AnchorId, AnchorId>,
}

#[derive(Debug)]
struct Target {
    name: Arc<str>,
    placed: bool,
}

impl Anchors {
    fn add(&mut self, name: Arc<str>, placed: bool) -> AnchorId {
        self.targets.push(Target { name, placed });
        AnchorId::new(self.targets.len() - 1)
    }

    pub(super) fn get(&self, name: &str) -> Option<AnchorId> {
        self.ids.get(name).copied()
    }

    /// A new anchor, not yet placed, that `name` leads to from now on.
    pub(super) fn named(&mut self, name: &str) -> AnchorId {
        let name = Arc::<str>::from(name);
        let id = self.add(Arc::clone(&name), false);
        self.ids.insert(name, id);
        id
    }

    /// An anchor that no name leads to, which the caller places.
    pub(super) fn unnamed(&mut self) -> AnchorId {
        self.add(Arc::default(), true)
    }

    /// Marks `id` as placed, and tells whether this is the first time.
    pub(super) fn place(&mut self, id: AnchorId) -> bool {
        !mem::replace(&mut self.targets[id.index()].placed, true)
    }

    /// The name of `id`, if nothing in the book bears it.
    pub(super) fn missing(&self, id: AnchorId) -> Option<&str> {
        let target = &self.targets[id.index()];
        (!target.placed).then_some(&target.name)
    }
}
