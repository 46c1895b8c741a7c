import java.util.function.Supplier;

class LambdaWrongResult {
    public static void main(String[] args) {
        Supplier<Integer> count = () -> "three"; // error: type-mismatch
    }
}
