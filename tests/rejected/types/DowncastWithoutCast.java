class DowncastWithoutCast {
    public static void main(String[] args) {
        Object value = "text";
        String text = value; // error: type-mismatch
    }
}
