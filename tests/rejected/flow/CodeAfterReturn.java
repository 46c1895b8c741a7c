class CodeAfterReturn {
    public static void main(String[] args) {
        return;
        System.out.println("done"); // error: unreachable
    }
}
