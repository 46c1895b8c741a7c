class IntLiteralTooLarge {
    public static void main(String[] args) {
        int big = 2147483648; // error: syntax
    }
}
