class KeywordAsName {
    public static void main(String[] args) {
        int class = 1; // error: syntax
    }
}
