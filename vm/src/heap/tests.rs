//! The heap by itself, with its roots in a vector.

use super::*;
use crate::word::Storage;

/// A node has a reference and then a number.
const NODE: ClassId = ClassId(0);
const NODE_SIZE: usize = 24;
const NEXT: usize = 8;
const NUMBER: usize = 16;
const NODES: ClassId = ClassId(1);

struct World {
    heap: Heap,
    roots: Vec<Reference>,
}

impl World {
    fn new(options: Options) -> World {
        World { heap: Heap::new(&options).unwrap(), roots: vec![None] }
    }

    fn collect(&mut self, collection: Collection) {
        let node = Shape::Instance { size: NODE_SIZE as u32, references: [NEXT as u32].into() };
        self.heap.collect(collection, &[node, Shape::Array(Storage::Reference)], |collector| {
            // SAFETY: the roots are this heap's objects.
            self.roots.iter_mut().for_each(|root| unsafe { collector.visit(root) });
        });
    }

    fn allocate(&mut self, class: ClassId, size: usize) -> Object {
        if let Some(collection) = self.heap.collection_due(size) {
            self.collect(collection);
        }
        // SAFETY: the callers give each class its size.
        unsafe { self.heap.allocate(Header::new(class), size) }.unwrap()
    }

    fn node(&mut self, number: i64) -> Object {
        let node = self.allocate(NODE, NODE_SIZE);
        // SAFETY: a node has this field.
        unsafe { node.at::<i64>(NUMBER).write(number) };
        node
    }

    fn array(&mut self, length: usize) -> Object {
        let array = self.allocate(NODES, sequence_size(length, 8));
        // SAFETY: an array has a length.
        unsafe { array.at::<u32>(LENGTH_OFFSET).write(length as u32) };
        array
    }

    fn store(&mut self, object: Object, offset: usize, value: Reference) {
        // SAFETY: the callers name reference fields.
        unsafe { self.heap.store(object.at(offset), value) }
    }

    /// Adds a node to the front of the list in the first root.
    fn push(&mut self, number: i64) {
        let node = self.node(number);
        self.store(node, NEXT, self.roots[0]);
        self.roots[0] = Some(node);
    }

    fn root(&self) -> Object {
        self.roots[0].unwrap()
    }
}

fn load(object: Object, offset: usize) -> Reference {
    // SAFETY: the callers name reference fields.
    unsafe { object.at::<Reference>(offset).read() }
}

fn nodes(list: Reference) -> impl Iterator<Item = Object> {
    std::iter::successors(list, |&node| load(node, NEXT))
}

fn number(node: Object) -> i64 {
    // SAFETY: a node has this field.
    unsafe { node.at::<i64>(NUMBER).read() }
}

fn numbers(list: Reference) -> impl Iterator<Item = i64> {
    nodes(list).map(number)
}

#[test]
fn a_list_of_ten_million_nodes_survives() {
    let mut world = World::new(Options::default());
    (0..10_000_000).for_each(|number| world.push(number));
    world.collect(Collection::Major);
    assert!(numbers(world.roots[0]).eq((0..10_000_000).rev()));
}

#[test]
fn data_that_lasts_stops_moving_until_most_around_it_has_died() {
    let mut world = World::new(Options::default());
    (0..1_000_000).for_each(|number| world.push(number));
    world.collect(Collection::Major);
    let middle = |world: &World| nodes(world.roots[0]).find(|&node| number(node) == 500_000);
    let settled = middle(&world);
    world.collect(Collection::Major);
    assert_eq!(middle(&world), settled);
    assert_eq!(world.heap.old.bytes(), 1_000_000 * NODE_SIZE);

    let kept: Vec<Object> = nodes(world.roots[0]).skip(99).step_by(100).collect();
    kept.windows(2).for_each(|pair| world.store(pair[0], NEXT, Some(pair[1])));
    world.roots[0] = Some(kept[0]);
    (0..2).for_each(|_| world.collect(Collection::Major));
    assert_ne!(middle(&world), settled);
    assert_eq!(world.heap.old.arena_count(), 1);
    assert!(numbers(world.roots[0]).eq((0..10_000).rev().map(|number| 100 * number)));
}

#[test]
fn memory_follows_live_data() {
    let mut world = World::new(Options::default());
    let mut most_bytes = 0;
    for number in 0..8_000_000 {
        if number % 40_000 == 0 {
            world.roots[0] = None;
        }
        world.push(number);
        most_bytes = most_bytes.max(world.heap.old.bytes() + world.heap.policy.nursery_size);
    }
    assert!(most_bytes < 40 << 20, "{most_bytes} bytes were in use");
}

#[test]
fn the_nursery_shrinks_when_its_size_saves_no_copying() {
    let mut world = World::new(Options::default());
    (0..2_000_000).for_each(|number| world.push(number));
    assert!(world.heap.policy.nursery_size >= 16 * SMALLEST_NURSERY);
    for number in 0..5_000_000 {
        if number % 30 == 0 { world.push(number) } else { _ = world.node(number) }
    }
    assert_eq!(world.heap.policy.nursery_size, SMALLEST_NURSERY);
}

#[test]
fn an_old_object_keeps_a_young_one_alive() {
    let mut world = World::new(Options { gc_stress: true, ..Options::default() });
    world.push(1);
    world.collect(Collection::Minor);
    let young = world.node(2);
    world.store(world.root(), NEXT, Some(young));
    world.collect(Collection::Minor);
    assert!(!world.heap.contains(young));
    assert!(numbers(world.roots[0]).eq([1, 2]));
}

#[test]
fn a_shared_object_is_copied_once_and_keeps_its_hash() {
    let mut world = World::new(Options::default());
    world.push(7);
    world.store(world.root(), NEXT, world.roots[0]);
    world.roots.push(world.roots[0]);
    let hash = world.heap.identity_hash(world.root());
    for collection in [Collection::Minor, Collection::Major, Collection::Major] {
        world.collect(collection);
        assert_eq!([world.roots[1], load(world.root(), NEXT)], [world.roots[0]; 2]);
        assert_eq!(world.heap.identity_hash(world.root()), hash);
        assert_eq!(world.heap.old.bytes(), NODE_SIZE);
    }
}

#[test]
fn a_large_array_stays_put_until_it_is_freed() {
    let mut world = World::new(Options::default());
    let array = world.array(100_000);
    world.roots[0] = Some(array);
    let last = ELEMENTS_OFFSET + 8 * 99_999;
    let node = world.node(5);
    world.store(array, last, Some(node));
    for collection in [Collection::Minor, Collection::Major, Collection::Major] {
        world.collect(collection);
        assert_eq!(world.root(), array);
        assert!(numbers(load(array, last)).eq([5]));
    }
    world.roots[0] = None;
    world.collect(Collection::Major);
    assert_eq!(world.heap.old.bytes(), 0);
}

#[test]
fn storing_without_allocating_takes_bounded_memory() {
    let mut world = World::new(Options::default());
    let (array, length) = (world.array(50_000), 50_000);
    world.roots[0] = Some(array);
    let young = world.node(2);
    for offset in (0..length).map(|index| ELEMENTS_OFFSET + 8 * index).cycle().take(5_000_000) {
        world.store(array, offset, None);
        world.store(array, offset, Some(young));
    }
    assert!((length..=1 << 21).contains(&world.heap.remembered.places().len()));
}

#[test]
fn large_arrays_that_die_young_cause_no_major_collection() {
    let mut world = World::new(Options::default());
    for number in 0..1000 {
        world.roots[0] = None;
        world.roots[0] = Some(world.array(30_000));
        let node = world.node(number);
        world.store(world.root(), ELEMENTS_OFFSET, Some(node));
    }
    assert_eq!(world.heap.stats.major_collections, 0);

    world.collect(Collection::Minor);
    let survivor = world.root();
    world.collect(Collection::Major);
    assert_eq!(world.root(), survivor);
    assert!(numbers(load(survivor, ELEMENTS_OFFSET)).eq([999]));
}

#[test]
fn references_that_are_copied_in_bulk_are_remembered_once() {
    let mut world = World::new(Options { gc_stress: true, ..Options::default() });
    world.roots[0] = Some(world.array(1000));
    world.collect(Collection::Minor);
    let (array, node) = (world.root(), world.node(3));
    // SAFETY: the array holds references, and has these indices.
    unsafe {
        array.as_array().elements()[500] = Some(node);
        for start in (0..900).step_by(7).chain(400..600) {
            world.heap.note_references(array.as_array().element(start), 100);
        }
    }
    assert_eq!(world.heap.remembered.runs().len(), 1);
    world.collect(Collection::Minor);
    assert!(numbers(load(array, ELEMENTS_OFFSET + 8 * 500)).eq([3]));
}

#[test]
fn a_large_array_in_the_memory_of_a_dead_one_starts_empty() {
    let mut world = World::new(Options::default());
    let (dead, last) = (world.array(100_000), ELEMENTS_OFFSET + 8 * 99_999);
    world.store(dead, last, Some(dead));
    world.collect(Collection::Major);
    let array = world.array(100_001);
    assert_eq!((array, load(array, last)), (dead, None));
}

#[test]
fn the_limit_counts_what_lives() {
    let mut world = World::new(Options { max_heap: Some(1 << 20), ..Options::default() });
    (0..40_000).for_each(|number| world.push(number));
    world.collect(Collection::Major);
    assert!(!world.heap.is_exhausted(80_000));
    assert!(world.heap.is_exhausted(100_000));
}
