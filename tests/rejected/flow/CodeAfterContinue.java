class CodeAfterContinue {
    public static void main(String[] args) {
        for (String word : args) {
            continue;
            System.out.println(word); // error: unreachable
        }
    }
}
