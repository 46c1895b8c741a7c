class OverrideOfFinalMethod {
    static class Base { final void run() {} }
    static class Derived extends Base {
        void run() {} // error: bad-override
    }
}
