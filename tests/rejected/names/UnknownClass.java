class UnknownClass {
    public static void main(String[] args) {
        Strng name = null; // error: unknown-name
    }
}
