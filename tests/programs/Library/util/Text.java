package util;

public final class Text {
    private Text() {}

    public static String pad(String text, int width) { return String.format("%-" + width + "s", text); }
    public static String plural(int count, String noun) { return count + " " + noun + (count == 1 ? "" : "s"); }
    public static String banner(String title) { return "== " + title.toUpperCase() + " =="; }
}
