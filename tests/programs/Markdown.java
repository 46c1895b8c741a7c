import java.util.*;
import java.util.stream.Collectors;

public class Markdown {
    private static final Map<Character, String> ESCAPES = Map.of('<', "&lt;", '>', "&gt;", '&', "&amp;");

    private enum Block {
        NONE(""), PARAGRAPH("p"), LIST("ul"), CODE("pre");

        final String tag;
        Block(String tag) { this.tag = tag; }
    }

    private final StringBuilder html = new StringBuilder();
    private final List<String> outline = new ArrayList<>();
    private Block open = Block.NONE;

    private void enter(Block block) {
        if (block == open) return;
        if (open != Block.NONE) html.append("</").append(open.tag).append(">\n");
        if ((open = block) != Block.NONE) html.append('<').append(block.tag).append(">\n");
    }

    private static String escape(String text) {
        return text.chars().mapToObj(c -> ESCAPES.getOrDefault((char) c, Character.toString(c))).collect(Collectors.joining());
    }

    private static String inline(String text) {
        return escape(text)
            .replaceAll("\\*\\*(.+?)\\*\\*", "<b>$1</b>")
            .replaceAll("(?<![\\w*])_([^_]+)_\\b", "<i>$1</i>")
            .replaceFirst("\\[([^]]*)]\\(([^)]*)\\)", "<a href=\"$2\">$1</a>");
    }

    private static String slug(String title) {
        return Arrays.stream(title.split("\\W+")).filter(word -> !word.isEmpty()).map(String::toLowerCase).collect(Collectors.joining("-"));
    }

    void accept(String line) {
        if (line.startsWith("```")) {
            enter(open == Block.CODE ? Block.NONE : Block.CODE);
        } else if (open == Block.CODE) {
            html.append(escape(line.stripTrailing())).append('\n');
        } else if (line.isBlank()) {
            enter(Block.NONE);
        } else if (line.charAt(0) == '#') {
            enter(Block.NONE);
            int level = (int) line.chars().takeWhile(c -> c == '#').count();
            String title = line.substring(level).stripLeading();
            outline.add(level + ":" + slug(title));
            html.append(String.format("<h%d>%s</h%1$d>", level, inline(title))).append('\n');
        } else {
            boolean item = line.regionMatches(0, "- ", 0, 2);
            enter(item ? Block.LIST : Block.PARAGRAPH);
            html.append(item ? "<li>" + inline(line.substring(2)) + "</li>" : inline(line)).append('\n');
        }
    }

    public static void main(String[] args) {
        Markdown page = new Markdown();
        """
        # Bread & Butter
        Mix **flour** with _warm_ water;
        keep snake_case_names < 3.

        ## What you'll need
        - a [bowl](shop/bowls)
        - time
        ```
          if (dough > tin) **wait**;
        ```
        Done.""".lines().forEach(page::accept);
        page.enter(Block.NONE);
        System.out.print(page.html);
        System.out.println(page.outline);
    }
}
