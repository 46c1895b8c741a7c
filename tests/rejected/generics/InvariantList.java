import java.util.ArrayList;
import java.util.List;

class InvariantList {
    public static void main(String[] args) {
        List<Object> things = new ArrayList<String>(); // error: type-mismatch
    }
}
