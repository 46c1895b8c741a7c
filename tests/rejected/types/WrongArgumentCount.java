class WrongArgumentCount {
    static int add(int a, int b) { return a + b; }
    int sum = add(1); // error: type-mismatch
}
