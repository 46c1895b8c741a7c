class OuterFieldFromNestedClass {
    int count;
    static class Reader {
        int read() { return count; } // error: static-context
    }
}
