class NewAbstractClass {
    abstract static class Shape {}
    Shape shape = new Shape(); // error: abstract-instantiation
}
