import java.util.function.Function;

class ReferenceToUnknownMethod {
    public static void main(String[] args) {
        Function<String, Integer> size = String::lenght; // error: unknown-name
    }
}
