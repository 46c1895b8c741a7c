class StringAsChar {
    public static void main(String[] args) {
        char initial = "a"; // error: type-mismatch
    }
}
