//! `czvm explain`

use insta::assert_snapshot;

use crate::folder::Folder;

/// A program that uses each mechanism once.
pub const SHOP: &str = include_str!("fixtures/shop.cz");

fn explain(subject: &str) -> String {
    Folder::with("shop.cz", SHOP).czvm(&["explain", "shop.cz", subject]).success()
}

#[test]
fn a_class_has_its_constructor_order_fields_and_bodies() {
    assert_snapshot!(explain("SaleBook"));
}

#[test]
fn a_method_has_its_losers_and_its_chain_of_super_calls() {
    assert_snapshot!(explain("SaleBook.price"));
}

#[test]
fn each_branch_is_explained_apart() {
    assert_snapshot!(explain("Till.close"));
}

#[test]
fn a_multimethod_has_its_table_of_cases() {
    assert_snapshot!(explain("bundle"));
}

#[test]
fn an_external_method_has_its_cases() {
    assert_snapshot!(explain("Book.label"));
}

#[test]
fn a_virtual_class_has_its_layers() {
    assert_snapshot!(explain("Export.Order") + "\n" + &explain("Export.Order.total"));
}

#[test]
fn what_cannot_be_explained_is_named() {
    let folder = Folder::with("shop.cz", SHOP);
    folder.czvm(&["explain", "shop.cz", "Boko"]).assert_fails(2, "did you mean `Book`?");
    folder.czvm(&["explain", "shop.cz", "Book.prise"]).assert_fails(2, "did you mean `price`?");
    folder.czvm(&["build", "shop.cz"]).assert_prints("");
    folder.czvm(&["explain", "shop.czb", "Book"]).assert_fails(2, "`shop.czb` is bytecode");
    folder.write("wrong.cz", "class A extends A {}");
    folder.czvm(&["explain", "wrong.cz", "A"]).assert_fails(3, "error[cyclic-hierarchy]");
}
