import java.util.List;

class PrimitiveTypeArgument {
    public static void main(String[] args) {
        List<int> counts = null; // error: type-mismatch
    }
}
