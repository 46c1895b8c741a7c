import java.util.ArrayList;
import java.util.List;

class ReadFromSuperWildcard {
    public static void main(String[] args) {
        List<? super Integer> sink = new ArrayList<Number>();
        Integer first = sink.get(0); // error: type-mismatch
    }
}
