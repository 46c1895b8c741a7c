class DuplicateMethod {
    int size() { return 0; }
    long size() { return 0; } // error: duplicate-name
}
