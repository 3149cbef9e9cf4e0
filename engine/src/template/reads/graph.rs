//! A graph of the ways values are used, and its reduction to a plan.

use crate::value::{Map, sort_by};
use crate::{Value, budget};

/// A way that a value is used.
pub type Use = usize;

pub const WHOLE: Use = 0;
pub const PRESENCE: Use = 1;
pub const SIZE: Use = 2;
pub const KIND: Use = 3;

/// Past this, the rest of a plan asks for whole values.
const MOST_STATES: usize = 2000;

#[derive(Default)]
pub struct Node {
    /// The value is also used in each of these ways.
    pub also: Vec<Use>,
    pub field: Option<(Value, Use)>,
    pub items: Option<Use>,
    /// Whatever this use takes from a list by position, it may take from any position.
    pub shuffled: Option<Use>,
}

pub struct Graph {
    pub nodes: Vec<Node>,
}

impl Graph {
    pub fn new() -> Self {
        Self { nodes: (0..=KIND).map(|_| Node::default()).collect() }
    }

    pub fn add(&mut self, node: Node) -> Use {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The uses that these imply, sorted, as a value that can be a map's key.
    fn closure(&self, mut pending: Vec<Use>) -> Vec<Value> {
        let mut seen = Map::default();
        while let Some(next) = pending.pop().filter(|_| budget::afford(4)) {
            if seen.insert(next.into(), Value::None) {
                pending.extend(&self.nodes[next].also);
            }
        }
        sort_by(&seen.keys().cloned().collect::<Vec<_>>(), Value::cmp)
    }

    fn node(&self, id: &Value) -> &Node {
        &self.nodes[id.as_whole().unwrap_or(0) as usize]
    }

    /// Merges uses that apply to the same value, as one turns a nondeterministic automaton deterministic.
    pub fn plan(&self, root: Use) -> Value {
        let mut states = Map::default();
        self.state_of(vec![root], &mut states);
        let mut plan = Vec::new();
        while let Some((uses, _)) = states.entries().get(plan.len()).cloned() {
            let described = self.describe(uses.as_items().unwrap_or_default(), &mut states);
            plan.push(described.unwrap_or(Value::Bool(true)));
        }
        plan.into()
    }

    fn state_of(&self, uses: Vec<Use>, states: &mut Map) -> Value {
        let mut uses = self.closure(uses);
        if states.len() > MOST_STATES || uses.first() == Some(&WHOLE.into()) {
            uses = vec![WHOLE.into()];
        }
        let uses = Value::from(uses);
        let position = states.position(&uses).unwrap_or(states.len());
        states.insert(uses, Value::None);
        position.into()
    }

    /// `None` for a whole value.
    fn describe(&self, uses: &[Value], states: &mut Map) -> Option<Value> {
        let has = |wanted: Use| uses.contains(&wanted.into());
        if has(WHOLE) {
            return None;
        }
        let mut items: Vec<Use> = uses.iter().filter_map(|id| self.node(id).items).collect();
        let mut shuffled: Vec<Use> = uses.iter().filter_map(|id| self.node(id).shuffled).collect();
        let mut seen = Map::default();
        while let Some(next) = shuffled.pop() {
            items.push(PRESENCE);
            for id in self.closure(vec![next]).into_iter().filter(|id| seen.insert(id.clone(), Value::None)) {
                let node = self.node(&id);
                if id == WHOLE.into() {
                    return None;
                }
                items.extend(node.items.into_iter().chain(node.field.as_ref().map(|(_, inner)| *inner)));
                shuffled.extend(node.shuffled);
            }
        }
        let named: Vec<&(Value, Use)> = uses.iter().filter_map(|id| self.node(id).field.as_ref()).collect();
        let mut fields = Vec::new();
        for same_name in sort_by(&named, |a, b| a.0.cmp(&b.0)).chunk_by(|a, b| a.0 == b.0) {
            let inner = same_name.iter().map(|(_, inner)| *inner).chain(items.iter().copied()).collect();
            fields.push(vec![same_name[0].0.clone(), self.state_of(inner, states)].into());
        }
        let items = if items.is_empty() { Value::None } else { self.state_of(items, states) };
        Some(
            Map::from([
                ("fields", fields.into()),
                ("items", items),
                ("size", has(SIZE).into()),
                ("kind", has(KIND).into()),
            ])
            .into(),
        )
    }
}
