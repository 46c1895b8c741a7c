class SubtractedStrings {
    public static void main(String[] args) {
        String rest = "abc" - "c"; // error: type-mismatch
    }
}
