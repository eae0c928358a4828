//! The rooted trees, each of which stands for one order condition.
//!
//! Every tree but the single vertex is, in just one way, a smaller trunk with one more branch on its root that
//! comes no earlier in the list than the trunk's own branches. The list is built by order from that.

use super::MAX_ORDER;
use std::ops::Range;
use std::sync::LazyLock;

/// A rooted tree. Trees refer to each other by their index in [`trees`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    /// The number of vertices.
    pub order: u32,
    /// The density γ. The tree's condition is `Σ b_i Φ_i = 1/γ`.
    pub density: u64,
    /// The subtrees on the root, by rising index.
    pub children: Vec<usize>,
    /// This tree without its last child, or `None` for the single vertex.
    pub trunk: Option<usize>,
}

static TREES: LazyLock<Vec<Tree>> = LazyLock::new(|| {
    let mut trees = vec![Tree { order: 1, density: 1, children: Vec::new(), trunk: None }];
    for order in 2..=MAX_ORDER {
        for branch in 0..trees.len() {
            for trunk in range(&trees, order - trees[branch].order) {
                let Tree { order: size, density, children, .. } = &trees[trunk];
                if children.last().is_none_or(|last| *last <= branch) {
                    let density = density / u64::from(*size) * trees[branch].density * u64::from(order);
                    let children = [children.as_slice(), &[branch]].concat();
                    trees.push(Tree { order, density, children, trunk: Some(trunk) });
                }
            }
        }
    }
    trees
});

fn range(trees: &[Tree], order: u32) -> Range<usize> {
    trees.partition_point(|tree| tree.order < order)..trees.partition_point(|tree| tree.order <= order)
}

/// Every tree through [`MAX_ORDER`], by rising order. The single vertex is the first.
pub fn trees() -> &'static [Tree] {
    &TREES
}

/// The indices of the trees of this order.
pub fn trees_of_order(order: u32) -> Range<usize> {
    range(trees(), order)
}

impl Tree {
    /// The left side of the tree's condition as textbooks write it, such as `Σ b_i c_i a_ij c_j^2`.
    pub fn sum(&self) -> String {
        let mut sum = "Σ b_i".to_owned();
        self.write_factors('i', &mut "jklmnpqrs".chars(), &mut sum);
        sum
    }

    fn write_factors(&self, index: char, unused: &mut std::str::Chars, sum: &mut String) {
        let leaves = self.children.partition_point(|child| *child == 0);
        match leaves {
            0 => {}
            1 => *sum += &format!(" c_{index}"),
            _ => *sum += &format!(" c_{index}^{leaves}"),
        }
        for child in &self.children[leaves..] {
            let inner = unused.next().unwrap_or('z');
            *sum += &format!(" a_{index}{inner}");
            trees()[*child].write_factors(inner, unused, sum);
        }
    }
}
