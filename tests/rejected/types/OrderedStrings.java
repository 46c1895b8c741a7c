class OrderedStrings {
    public static void main(String[] args) {
        boolean before = "a" < "b"; // error: type-mismatch
    }
}
