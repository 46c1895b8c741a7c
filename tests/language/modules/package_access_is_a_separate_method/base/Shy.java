package base;

public class Shy {
    String id() { return "shy"; }
    public static String ask(Shy shy) { return shy.id(); }
}
