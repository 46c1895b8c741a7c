class LambdaForVar {
    public static void main(String[] args) {
        var task = () -> {}; // error: type-mismatch
    }
}
