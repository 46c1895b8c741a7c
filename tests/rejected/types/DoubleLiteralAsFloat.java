class DoubleLiteralAsFloat {
    public static void main(String[] args) {
        float ratio = 0.5; // error: type-mismatch
    }
}
