class NoDefaultSuperConstructor {
    static class Base { Base(int size) {} }
    static class Derived extends Base {} // error: bad-constructor-call
}
