class UnclosedString {
    public static void main(String[] args) {
        String name = "open; // error: syntax
    }
}
