import java.util.Map;

class TooFewTypeArguments {
    public static void main(String[] args) {
        Map<String> ages = null; // error: type-mismatch
    }
}
