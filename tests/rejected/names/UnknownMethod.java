class UnknownMethod {
    public static void main(String[] args) {
        int size = "text".size(); // error: unknown-name
    }
}
