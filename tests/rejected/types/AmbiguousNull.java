class AmbiguousNull {
    static void show(String text) {}
    static void show(StringBuilder text) {}
    void test() { show(null); } // error: ambiguous-call
}
