class NullAsInt {
    public static void main(String[] args) {
        int count = null; // error: type-mismatch
    }
}
