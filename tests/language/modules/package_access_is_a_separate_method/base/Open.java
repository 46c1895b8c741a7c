package base;

public class Open extends Shy {
    public String id() { return "open"; }
}
