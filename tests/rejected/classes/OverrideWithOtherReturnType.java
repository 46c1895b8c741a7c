class OverrideWithOtherReturnType {
    static class Base { int size() { return 0; } }
    static class Derived extends Base {
        long size() { return 0; } // error: incompatible-override
    }
}
