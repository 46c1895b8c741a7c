package markup;

public class Link extends Element {
    public final String target;

    public Link(String target, Node... children) {
        super("a", children);
        this.target = target;
    }
}
