class AmbiguousOverload {
    static void show(int a, long b) {}
    static void show(long a, int b) {}
    void test() { show(1, 2); } // error: ambiguous-call
}
