import java.util.HashSet;
import java.util.List;
import java.util.Set;

class DiamondFromWrongSource {
    public static void main(String[] args) {
        Set<Integer> numbers = new HashSet<>(List.of("a")); // error: type-mismatch
    }
}
