class MethodOfSubclass {
    public static void main(String[] args) {
        Object text = "text";
        int size = text.length(); // error: unknown-name
    }
}
