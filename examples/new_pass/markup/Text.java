package markup;

public class Text extends Node {
    public final String content;

    public Text(String content) { this.content = content; }
}
