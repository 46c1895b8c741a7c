class BreakOutOfLambda {
    public static void main(String[] args) {
        for (String word : args) {
            Runnable task = () -> { break; }; // error: bad-jump
        }
    }
}
