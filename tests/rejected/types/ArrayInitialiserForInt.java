class ArrayInitialiserForInt {
    public static void main(String[] args) {
        int value = {1}; // error: type-mismatch
    }
}
