class ArgumentsOnPlainClass {
    public static void main(String[] args) {
        String<Integer> text = null; // error: type-mismatch
    }
}
