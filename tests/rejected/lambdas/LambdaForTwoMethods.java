class LambdaForTwoMethods {
    interface Door { void open(); void close(); }
    Door door = () -> {}; // error: type-mismatch
}
