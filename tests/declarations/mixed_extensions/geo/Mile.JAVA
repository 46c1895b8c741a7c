package geo;

public class Mile {
    public int length() { return 1609; }
}
