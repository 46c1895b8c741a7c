import java.util.*;

public class Invoice {
    enum Align { LEFT, RIGHT, CENTRE }

    record Column<T>(String title, Align align, java.util.function.Function<T, ?> cell) {}
    record Line(String item, int quantity, double price, double discount) {
        double total() { return quantity * price * (1 - discount); }
    }

    static String fit(String text, int width, Align align) {
        int gap = width - text.codePointCount(0, text.length());
        return switch (align) {
            case LEFT -> text + " ".repeat(gap);
            case RIGHT -> " ".repeat(gap) + text;
            case CENTRE -> " ".repeat(gap / 2) + text + " ".repeat(gap - gap / 2);
        };
    }

    static <T> String table(List<T> rows, List<Column<T>> columns) {
        String[][] cells = new String[rows.size() + 1][columns.size()];
        int[] widths = new int[columns.size()];
        for (int r = 0; r < cells.length; r++) {
            for (int c = 0; c < widths.length; c++) {
                cells[r][c] = r == 0 ? columns.get(c).title() : String.valueOf(columns.get(c).cell().apply(rows.get(r - 1)));
                widths[c] = Math.max(widths[c], cells[r][c].length());
            }
        }
        StringBuffer out = new StringBuffer();
        for (String[] row : cells) {
            for (int c = 0; c < row.length; c++) out.append("│ ").append(fit(row[c], widths[c], columns.get(c).align)).append(' ');
            out.append("│\n");
        }
        return out.toString();
    }

    static final String[] SMALL = "zero one two three four five six seven eight nine ten eleven twelve".split(" ");

    static String roman(int number) {
        final int[] values = {1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1};
        final String[] signs = {"M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I",};
        String result = "";
        for (int i = 0; number > 0; i++) for (; number >= values[i]; number -= values[i]) result = result.concat(signs[i]);
        return result;
    }

    public static void main(String[] args) {
        List<Line> lines = List.of(new Line("Oak plank", 120, 14.995, 0.1), new Line("Façade paint", 3, 1049.5, 0), new Line("Refund", 1, -75.125, 0));
        double sum = 0;
        for (Line line : lines) sum += line.total();
        System.out.print("""
            Invoice %05d (%s)
              %s lines, "net 30"\s
            """.formatted(42, roman(1994), SMALL[lines.size()]));
        System.out.print(table(lines, List.of(
            new Column<>("Item", Align.LEFT, Line::item),
            new Column<>("Qty", Align.RIGHT, Line::quantity),
            new Column<>("Off", Align.CENTRE, line -> line.discount() > 0 ? (int) (line.discount() * 100) + "%" : '-'),
            new Column<>("Total", Align.RIGHT, line -> String.format(Locale.US, "%(,.2f", line.total())))).indent(2));
        System.out.printf("%2$s %1$,.3f | %1$10.2e | %1$.0f | %3$c%3$C %4$#x %4$o %5$S %6$b%n", sum, "due", 'x', 255, "eur", null);
        System.out.println(1.0f / 3 + " " + 100.0 / 3 + " " + 1e7 + " " + 1e-4 + " " + (float) sum + " " + 'a' + 1 + " " + ('a' + 1));
    }
}
