class WrongArgumentType {
    static int twice(int n) { return 2 * n; }
    int four = twice("2"); // error: type-mismatch
}
