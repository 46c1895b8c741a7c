class SuperCallToAbstractMethod {
    abstract static class Base { abstract void run(); }
    static class Derived extends Base {
        void run() { super.run(); } // error: bad-super-call
    }
}
