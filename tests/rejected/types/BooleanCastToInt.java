class BooleanCastToInt {
    public static void main(String[] args) {
        int bit = (int) true; // error: type-mismatch
    }
}
