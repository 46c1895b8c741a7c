import java.util.function.Function;

class ReferenceWithWrongResult {
    public static void main(String[] args) {
        Function<String, Integer> size = String::trim; // error: type-mismatch
    }
}
