import java.util.*;

import static java.lang.Math.max;
import static java.lang.Math.min;

public class TextDiff {
    enum Kind {
        KEEP(' '), ADD('+'), DROP('-');

        private final char mark;
        Kind(char mark) { this.mark = mark; }
        @Override public String toString() { return String.valueOf(mark); }
    }

    record Edit<T>(Kind kind, T item) {
        @Override public String toString() { return "%s %s".formatted(kind, item); }
    }

    static <T> List<Edit<T>> diff(List<? extends T> before, List<? extends T> after) {
        int n = before.size(), m = after.size();
        int[][] common = new int[n + 1][m + 1];
        for (int i = n - 1; i >= 0; i--)
            for (int j = m - 1; j >= 0; j--)
                common[i][j] = Objects.equals(before.get(i), after.get(j)) ? common[i + 1][j + 1] + 1 : max(common[i + 1][j], common[i][j + 1]);
        List<Edit<T>> edits = new ArrayList<>();
        for (int i = 0, j = 0; i < n || j < m; ) {
            if (i < n && j < m && Objects.equals(before.get(i), after.get(j))) {
                edits.add(new Edit<>(Kind.KEEP, before.get(i++)));
                j++;
            } else if (j == m || i < n && common[i + 1][j] >= common[i][j + 1]) {
                edits.add(new Edit<>(Kind.DROP, before.get(i++)));
            } else {
                edits.add(new Edit<T>(Kind.ADD, after.get(j++)));
            }
        }
        return edits;
    }

    static <T> void patch(List<T> target, Iterable<Edit<T>> edits) {
        ListIterator<T> cursor = target.listIterator();
        for (Edit<T> edit : edits) {
            switch (edit.kind()) {
                case ADD: cursor.add(edit.item()); break;
                case DROP: cursor.next(); cursor.remove(); break;
                case KEEP: cursor.next();
            }
        }
    }

    static int distance(CharSequence a, CharSequence b) {
        int[] row = new int[b.length() + 1];
        Arrays.setAll(row, j -> j);
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j < row.length; j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = min(replaced, min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }

    public static void main(String[] args) {
        List<String> old = new LinkedList<>(List.of("flour", "butter", "sugar", "eggs", "bake"));
        List<String> current = List.of("flour", "oil", "sugar", "cocoa", "eggs");
        var edits = diff(old, current);
        edits.forEach(System.out::println);
        patch(old, edits);
        System.out.println(old.equals(current) + " " + (old.hashCode() == current.hashCode()));
        List<Edit<Number>> mixed = diff(List.of(1, 2, 3), Arrays.asList(1L, 2, 3.0, null));
        System.out.println(mixed);
        System.out.println(distance("harbour", new StringBuilder("neighbour")) + " " + distance("", "abc"));
    }
}
