import java.util.ArrayList;
import java.util.List;

class WrongElementAdded {
    public static void main(String[] args) {
        List<String> names = new ArrayList<>();
        names.add(7); // error: type-mismatch
    }
}
