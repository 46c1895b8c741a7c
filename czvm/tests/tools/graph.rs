//! `czvm graph`

use insta::assert_snapshot;

use crate::explain::SHOP;
use crate::folder::{Folder, Outcome};

fn draw(source: &str) -> (Outcome, String) {
    let folder = Folder::with("a.cz", source);
    let outcome = folder.czvm(&["graph", "a.cz", "-o", "a.svg"]);
    (outcome, String::from_utf8(folder.read("a.svg")).unwrap())
}

/// The left, top, right and bottom of each box.
fn boxes(svg: &str) -> Vec<[f64; 4]> {
    let corners = |element: &str| {
        let values: Vec<f64> =
            element.split('"').skip(1).step_by(2).map_while(|it| it.parse().ok()).collect();
        [values[0], values[1], values[0] + values[2], values[1] + values[3]]
    };
    svg.lines().filter(|line| line.starts_with("<rect x=")).map(corners).collect()
}

#[test]
fn dot_tells_edges_apart_marks_abstract_classes_and_groups_families() {
    assert_snapshot!(Folder::with("a.cz", SHOP).czvm(&["graph", "a.cz"]).success());
}

#[test]
fn the_picture_in_the_readme_is_current() {
    let (outcome, svg) = draw(include_str!("../../../examples/streams.cz"));
    outcome.assert_prints("");
    let advice = "run `czvm graph examples/streams.cz -o docs/streams.svg`";
    assert!(svg == include_str!("../../../docs/streams.svg"), "{advice}");
}

#[test]
fn a_rejected_hierarchy_is_drawn_with_its_conflicts() {
    let source = "class Stream {} class In extends Stream {} class Out extends Stream {}
        class Duplex extends In, Out {}
        class Hen extends Egg {} class Egg extends Hen {}";
    let outcome = Folder::with("a.cz", source).czvm(&["graph", "a.cz"]);
    outcome.assert_fails(3, "error[diamond]");
    assert_snapshot!(outcome.output);
    let (_, svg) = draw(source);
    assert!(svg.contains(">error[diamond]: `Duplex` inherits `Stream` twice</text>"), "{svg}");
    let is_red_edge = |line: &&str| line.starts_with("<path") && line.contains("#cf222e");
    assert_eq!(svg.lines().filter(is_red_edge).count(), 3);
}

#[test]
fn names_stay_text() {
    let (_, svg) =
        draw("class Größe {} interface I<T> { void m(T t); } class A$b implements I<String> {}");
    assert!(svg.contains(">Größe</text>") && svg.contains(">A$b</text>"), "{svg}");
}

#[test]
fn boxes_never_overlap_in_a_large_tangled_hierarchy() {
    const TYPES: usize = 120;
    let mut random = fastrand::Rng::with_seed(8);
    let mut declare = |number: usize| match number {
        0..4 => format!("interface I{number} {{}}\n"),
        _ => {
            let first = random.usize(1..number);
            format!("interface I{number} extends I{first}, I{} {{}}\n", random.usize(..first))
        }
    };
    let (outcome, svg) = draw(&(0..TYPES).map(&mut declare).collect::<String>());
    outcome.assert_prints("");
    let boxes = boxes(&svg);
    assert_eq!(boxes.len(), TYPES);
    for (position, a) in boxes.iter().enumerate() {
        let is_apart = |b: &[f64; 4]| a[2] <= b[0] || b[2] <= a[0] || a[3] <= b[1] || b[3] <= a[1];
        assert!(a[0] >= 0.0 && a[1] >= 0.0 && boxes[..position].iter().all(is_apart), "{a:?}");
    }
}

#[test]
fn no_classes_make_an_empty_picture_and_an_unknown_format_is_refused() {
    let (outcome, svg) = draw("println(1);");
    assert!(outcome.code == 0 && boxes(&svg).is_empty());
    let outcome = Folder::with("a.cz", "").czvm(&["graph", "a.cz", "-o", "a.png"]);
    outcome.assert_fails(2, "must end in `.svg` or `.dot`");
}
