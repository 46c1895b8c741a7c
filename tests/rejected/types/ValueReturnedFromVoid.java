class ValueReturnedFromVoid {
    public static void main(String[] args) {
        return 0; // error: type-mismatch
    }
}
