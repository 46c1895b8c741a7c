class StaticHidesInstanceMethod {
    static class Base { void run() {} }
    static class Derived extends Base {
        static void run() {} // error: bad-override
    }
}
