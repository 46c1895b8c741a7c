class UnknownLabel {
    public static void main(String[] args) {
        for (String word : args) break outer; // error: bad-jump
    }
}
