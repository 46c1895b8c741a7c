class LambdaAsObject {
    public static void main(String[] args) {
        Object task = () -> {}; // error: type-mismatch
    }
}
