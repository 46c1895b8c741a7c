class LongIndex {
    public static void main(String[] args) {
        long at = 0;
        String first = args[at]; // error: type-mismatch
    }
}
