class LossyAssignment {
    public static void main(String[] args) {
        long big = 5;
        int small = big; // error: type-mismatch
    }
}
