class EmptyReturn {
    static int size() {
        return; // error: type-mismatch
    }
}
