class LambdaCapturesLoopCounter {
    public static void main(String[] args) {
        for (int i = 0; i < 3; i++) {
            Runnable task = () -> System.out.println(i); // error: not-effectively-final
        }
    }
}
