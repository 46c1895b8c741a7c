class BytesAddUpToInt {
    public static void main(String[] args) {
        byte a = 1, b = 2;
        byte sum = a + b; // error: type-mismatch
    }
}
