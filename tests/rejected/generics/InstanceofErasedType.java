import java.util.List;

class InstanceofErasedType {
    public static void main(String[] args) {
        Object value = args;
        boolean is = value instanceof List<String>; // error: type-mismatch
    }
}
