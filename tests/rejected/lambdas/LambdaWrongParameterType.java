import java.util.function.Function;

class LambdaWrongParameterType {
    public static void main(String[] args) {
        Function<String, Integer> size = (Integer n) -> n; // error: type-mismatch
    }
}
