class IntBoxedAsLong {
    public static void main(String[] args) {
        Long total = 1; // error: type-mismatch
    }
}
