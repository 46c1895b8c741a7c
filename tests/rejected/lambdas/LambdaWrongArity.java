import java.util.Comparator;

class LambdaWrongArity {
    public static void main(String[] args) {
        Comparator<String> order = a -> 0; // error: type-mismatch
    }
}
