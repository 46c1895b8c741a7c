package lending;

public class LendingException extends Exception {
    LendingException() { super("not found"); }
    LendingException(catalog.Item item, String reason) { super(item.title() + " " + reason); }
}
