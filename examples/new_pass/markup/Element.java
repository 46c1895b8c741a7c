package markup;

import java.util.List;

public class Element extends Node {
    public final String tag;
    public final List<Node> children;

    public Element(String tag, Node... children) {
        this.tag = tag;
        this.children = List.of(children);
    }
}
