class ShiftedDouble {
    public static void main(String[] args) {
        double twice = 1.5 << 1; // error: type-mismatch
    }
}
