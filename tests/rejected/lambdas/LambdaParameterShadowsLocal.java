import java.util.function.Predicate;

class LambdaParameterShadowsLocal {
    public static void main(String[] args) {
        String word = "a";
        Predicate<String> empty = word -> word.isEmpty(); // error: duplicate-name
    }
}
