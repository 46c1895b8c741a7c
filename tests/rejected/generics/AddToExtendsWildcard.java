import java.util.ArrayList;
import java.util.List;

class AddToExtendsWildcard {
    public static void main(String[] args) {
        List<? extends Number> numbers = new ArrayList<Integer>();
        numbers.add(1); // error: type-mismatch
    }
}
