class UnknownEscape {
    public static void main(String[] args) {
        String path = "C:\data"; // error: syntax
    }
}
