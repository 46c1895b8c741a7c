import java.util.ArrayList;
import java.util.List;

class CastBetweenTypeArguments {
    public static void main(String[] args) {
        List<String> names = new ArrayList<>();
        List<Integer> numbers = (List<Integer>) names; // error: type-mismatch
    }
}
