class ThisBeforeSuperConstructor {
    static class Base { Base(int size) {} }
    static class Derived extends Base {
        int size;
        Derived() { super(size); } // error: static-context
    }
}
