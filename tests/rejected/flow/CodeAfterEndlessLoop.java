class CodeAfterEndlessLoop {
    public static void main(String[] args) {
        while (true) {}
        System.out.println("done"); // error: unreachable
    }
}
