//! The ordered forests, each of which stands for one order condition on a Lie group.
//!
//! A forest is a sequence of trees, and a tree is a root under a forest. So every forest but the empty one is, in
//! just one way, a shorter forest followed by one tree, and the list is built by order from that. The exact flow
//! gives a forest the coefficient `1/γ`, with `γ = order · γ(shorter forest) · γ(forest on the last root)`.

use std::collections::HashMap;
use std::ops::Range;

/// The index of the empty forest.
pub(super) const EMPTY: usize = 0;

/// An ordered forest. Forests refer to each other by their index in [`Forests`].
pub(super) struct Forest {
    /// The number of vertices.
    order: u32,
    /// The density γ.
    pub density: u64,
    /// The forest that stands on the last tree's root.
    pub crown: usize,
    /// Every way to cut the sequence in two, by rising length of the first part.
    pub cuts: Vec<(usize, usize)>,
}

impl Forest {
    /// The number of trees.
    pub fn trees(&self) -> usize {
        self.cuts.len() - 1
    }

    /// All trees but the last, and the last, of a forest that is not empty.
    pub fn last_cut(&self) -> (usize, usize) {
        self.cuts[self.trees() - 1]
    }
}

/// The forests through some order, by rising order.
pub(super) struct Forests {
    pub all: Vec<Forest>,
    /// The forest that a shorter one and a crown make.
    index: HashMap<(usize, usize), usize>,
    /// Whether only bushes, roots with nothing but leaves, count as trees. They are the time derivatives of a field
    /// that takes no state.
    bushes_only: bool,
}

impl Forests {
    pub fn new(bushes_only: bool) -> Self {
        let empty = Forest { order: 0, density: 1, crown: EMPTY, cuts: vec![(EMPTY, EMPTY)] };
        Self { all: vec![empty], index: HashMap::new(), bushes_only }
    }

    /// The indices of the forests of this order, which are listed first if need be.
    pub fn of_order(&mut self, order: u32) -> Range<usize> {
        for order in self.all[self.all.len() - 1].order + 1..=order {
            for crown in 0..self.all.len() {
                let size = self.all[crown].order;
                if !self.bushes_only || self.all[crown].trees() == size as usize {
                    self.listed(order - 1 - size).for_each(|start| self.push(start, crown));
                }
            }
        }
        self.listed(order)
    }

    fn listed(&self, order: u32) -> Range<usize> {
        let below = |order: u32| self.all.partition_point(|forest| forest.order < order);
        below(order)..below(order + 1)
    }

    fn push(&mut self, start: usize, crown: usize) {
        let this = self.all.len();
        self.index.insert((start, crown), this);
        let longer = self.all[start].cuts.iter().map(|(first, second)| (*first, self.index[&(*second, crown)]));
        let cuts = longer.chain([(this, EMPTY)]).collect();
        let order = self.all[start].order + self.all[crown].order + 1;
        let density = u64::from(order) * self.all[start].density * self.all[crown].density;
        self.all.push(Forest { order, density, crown, cuts });
    }

    /// A forest in bracket notation, such as `• [• •]`: a single vertex, and then a root with two leaves.
    pub fn written(&self, index: usize) -> String {
        let forest = &self.all[index];
        let last = if forest.crown == EMPTY { "•".to_owned() } else { format!("[{}]", self.written(forest.crown)) };
        match forest.last_cut() {
            (EMPTY, _) => last,
            (start, _) => format!("{} {last}", self.written(start)),
        }
    }
}
