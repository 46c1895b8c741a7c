class ImplementsClass {
    static class Base {}
    static class Derived implements Base {} // error: bad-superclass
}
