import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

class SortWithoutComparable {
    public static void main(String[] args) {
        List<Object> things = new ArrayList<>();
        Collections.sort(things); // error: type-mismatch
    }
}
