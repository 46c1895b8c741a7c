// A method with package access is overridden only from its package, or through a method that is.
import base.Open;
import base.Shy;

public class Main {
    static class Outside extends Shy { public String id() { return "outside"; } }
    static class Through extends Open { public String id() { return "through"; } }

    public static void main(String[] args) {
        System.out.println(Shy.ask(new Outside()) + " " + new Outside().id()); // prints: shy outside
        System.out.println(Shy.ask(new Through())); // prints: through
    }
}
