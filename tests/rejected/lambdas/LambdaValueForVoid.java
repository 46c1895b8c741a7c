class LambdaValueForVoid {
    public static void main(String[] args) {
        Runnable task = () -> { return 1; }; // error: type-mismatch
    }
}
