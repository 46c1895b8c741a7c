class IncrementedBoolean {
    public static void main(String[] args) {
        boolean done = false;
        done++; // error: type-mismatch
    }
}
