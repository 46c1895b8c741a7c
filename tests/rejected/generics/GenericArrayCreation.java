import java.util.List;

class GenericArrayCreation {
    public static void main(String[] args) {
        List<String>[] buckets = new List<String>[4]; // error: type-mismatch
    }
}
