class IndexedString {
    public static void main(String[] args) {
        char first = "abc"[0]; // error: type-mismatch
    }
}
