class ThrownString {
    public static void main(String[] args) {
        throw "failed"; // error: type-mismatch
    }
}
