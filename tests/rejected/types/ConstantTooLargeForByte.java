class ConstantTooLargeForByte {
    public static void main(String[] args) {
        byte level = 200; // error: type-mismatch
    }
}
