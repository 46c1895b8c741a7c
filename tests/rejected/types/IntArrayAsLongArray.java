class IntArrayAsLongArray {
    public static void main(String[] args) {
        long[] values = new int[3]; // error: type-mismatch
    }
}
