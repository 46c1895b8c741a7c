package app.stages;

import app.core.Stage;
import java.util.ArrayList;
import java.util.List;

public class Wrap extends Stage<String, List<String>> {
    private final int width;

    public Wrap(int width) {
        super("wrap " + width);
        this.width = width;
    }

    // Stage.label is not visible from this package, so this does not override it.
    String label() { return "never shown"; }

    @Override protected ArrayList<String> process(String text) {
        ArrayList<String> lines = new ArrayList<>();
        while (text.length() > width) {
            int cut = text.lastIndexOf(' ', width);
            lines.add(text.substring(0, cut));
            text = text.substring(cut + 1);
        }
        lines.add(text);
        return lines;
    }
}
