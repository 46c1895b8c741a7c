//! The rules on hierarchies that no checked program reaches easily: huge ones, and broken ones.

use std::cell::Cell;

use czvm_dispatch::{
    Branch, Case, Declaration, DeclarationOf, Edge, Failure, Hierarchy, Layer, Methods, Subtyping,
    container_order, lookup, select_case,
};

/// What a class declares for a selector.
type Declarations = fn(usize, char) -> Option<Declaration<usize, char, usize>>;

/// Type 0 is the root, and a body is the number of the type that declares it.
struct Table {
    edges: Vec<Vec<(Edge, usize)>>,
    is_subtype: fn(usize, usize) -> bool,
    declared: Declarations,
    visits: Cell<usize>,
}

impl Table {
    fn new(edges: impl IntoIterator<Item = Vec<(Edge, usize)>>) -> Self {
        Table {
            edges: edges.into_iter().collect(),
            is_subtype: |sub, sup| sub >= sup,
            declared: |class, _| Some(Declaration::Original { body: Some(class) }),
            visits: Cell::new(0),
        }
    }

    fn chain(length: usize) -> Self {
        Table::new(
            (0..length).map(|it| Vec::from_iter(it.checked_sub(1).map(|it| (Edge::Extends, it)))),
        )
    }

    fn body(&self, class: usize) -> Result<usize, Failure<usize>> {
        lookup(self, class, Branch { class: 0, selector: 'm' }).map(|target| target.body)
    }
}

impl Subtyping for Table {
    type Class = usize;

    fn is_subtype(&self, subtype: usize, supertype: usize) -> bool {
        self.visits.set(self.visits.get() + 1);
        (self.is_subtype)(subtype, supertype)
    }
}

impl Hierarchy for Table {
    fn root(&self) -> usize {
        0
    }

    fn supertypes(&self, class: usize) -> impl Iterator<Item = (Edge, usize)> {
        self.visits.set(self.visits.get() + 1);
        self.edges[class].iter().copied()
    }

    fn is_final(&self, _: usize) -> bool {
        false
    }

    fn layer(&self, _: usize) -> Option<Layer<'_, usize>> {
        None
    }
}

impl Methods for Table {
    type Selector = char;
    type Body = usize;

    fn declarations(
        &self,
        class: usize,
        selector: char,
    ) -> impl Iterator<Item = DeclarationOf<Self>> {
        (self.declared)(class, selector).into_iter()
    }

    fn bridged_selectors(&self, _: usize, _: char) -> impl Iterator<Item = char> {
        std::iter::empty()
    }
}

#[test]
fn a_deep_chain_takes_linear_work_and_no_stack() {
    let table = Table::chain(100_000);
    assert_eq!(table.body(99_999), Ok(99_999));
    assert!(table.visits.get() < 5 * 100_000);
}

/// Every third type joins the two before it, which both extend the one before them.
fn diamonds(count: usize) -> Table {
    let edges = (0..=3 * count).map(|class| match class % 3 {
        _ if class == 0 => vec![],
        0 => vec![(Edge::Implements, class - 2), (Edge::Implements, class - 1)],
        side => vec![(Edge::Implements, class - side)],
    });
    Table {
        is_subtype: |sub, sup| sub >= sup && !(sub % 3 == 2 && sup == sub - 1),
        ..Table::new(edges)
    }
}

#[test]
fn stacked_diamonds_take_linear_work() {
    let table = diamonds(1_000);
    assert_eq!(table.body(3_000), Ok(3_000));
    assert!(table.visits.get() < 5 * 3_000);
}

#[test]
fn an_unmerged_diamond_is_ambiguous() {
    let declared = |class, _| (class < 3).then_some(Declaration::Original { body: Some(class) });
    assert_eq!(Table { declared, ..diamonds(1) }.body(3), Err(Failure::Ambiguous(1, 2)));
}

#[test]
fn bridges_in_a_circle_find_nothing() {
    let declared = |class, selector| {
        Some(Declaration::Bridge { branch: class, target: if selector == 'm' { 'n' } else { 'm' } })
    };
    assert_eq!(Table { declared, ..Table::chain(2) }.body(1), Err(Failure::Missing));
}

#[test]
fn a_cyclic_hierarchy_ends_the_walk() {
    let table = Table::new([vec![], vec![(Edge::Extends, 2)], vec![(Edge::Extends, 1)]]);
    assert_eq!(table.body(2), Ok(2));
    assert_eq!(container_order(&table, 2), []);
}

#[test]
fn a_base_waits_for_the_mixins_that_require_it() {
    let mixin = || vec![(Edge::Requires, 1)];
    let joined = [1, 3, 2].map(|parent| (Edge::Extends, parent)).to_vec();
    let table = Table::new([vec![], vec![], mixin(), mixin(), joined]);
    assert_eq!(container_order(&table, 4), [4, 3, 2, 1]);
}

#[test]
fn no_position_breaks_a_tie() {
    let case = |specializers: [_; 2], body| Case {
        receiver: None,
        specializers: specializers.into(),
        body,
    };
    let cases = [case([None, None], 'n'), case([Some(1), None], 'l'), case([None, Some(1)], 'r')];
    let table = Table::chain(2);
    let select = |arguments: [_; 2]| select_case(&table, &cases, &arguments).map(|case| case.body);
    assert_eq!(select([Some(1), None]), Ok('l'));
    assert_eq!(select([Some(0), Some(1)]), Ok('r'));
    assert_eq!(select([Some(1), Some(1)]), Err(Failure::AmbiguousCases));
}
