import java.util.ArrayList;
import java.util.List;

class RawElementIsObject {
    public static void main(String[] args) {
        List names = new ArrayList();
        String first = names.get(0); // error: type-mismatch
    }
}
