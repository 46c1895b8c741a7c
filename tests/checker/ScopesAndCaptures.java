// Names resolve through enclosing classes, supertypes and bodies, and closures keep what they use.
import static java.lang.Math.*;
import static java.util.Map.entry;
import java.util.*;
import java.util.function.*;

public class ScopesAndCaptures<T> {
    static final int WIDTH = 3, AREA = WIDTH * ScopesAndCaptures.HEIGHT;
    static final int HEIGHT = 4;
    static final String LABEL = "w" + WIDTH + 'x' + 1.5 + true;
    private T held;
    private static int made;
    private String name() { return "outer"; }

    class Node {
        T value = held;
        Node next;
        class Cursor { T read() { return value; } String owner() { return name(); } }
    }
    class Special extends Node { Special() { made++; } }
    static class Outside extends ScopesAndCaptures<String>.Node { Outside(ScopesAndCaptures<String> owner) { owner.super(); } }
    static abstract class Base {
        final String early;
        protected Base(Supplier<String> source) { early = source.get() + describe(); }
        abstract String describe();
        String name() { return "base"; }
    }
    interface Greeter { String GREETING = "hi"; default String greet() { return GREETING + tail(); } private String tail() { return "!"; } }
    enum Op implements IntBinaryOperator {
        ADD("+") { public int applyAsInt(int a, int b) { return a + b; } },
        MAX("^") { public int applyAsInt(int a, int b) { return max(a, b); } @Override public String toString() { return super.toString() + symbol; } };
        static final Map<String, Op> BY_SYMBOL = new HashMap<>();
        static { for (Op op : values()) BY_SYMBOL.put(op.symbol, op); }
        final String symbol;
        Op(String symbol) { this.symbol = symbol; }
    }
    record Range(int from, int to) implements Iterable<Integer> {
        Range { if (from > to) { int t = from; from = to; to = t; } }
        Range(int to) { this(0, to); }
        public Iterator<Integer> iterator() {
            return new Iterator<>() { int at = from; public boolean hasNext() { return at < to; } public Integer next() { return at++; } };
        }
    }

    String closures(int seed) {
        String local = "L" + seed;
        class Counter {
            int count = seed;
            Counter() { this(1); }
            Counter(int step) { count += step; }
            Supplier<Counter> again() { return Counter::new; }
        }
        class Louder extends Counter { public String toString() { return local + count + name(); } }
        Base base = new Base(() -> local + name()) { String describe() { return local + name() + ScopesAndCaptures.this.name(); } };
        Supplier<Supplier<Object>> deep = () -> () -> new Object() { public String toString() { return new Louder() + "" + held; } };
        return base.early + " " + deep.get().get() + " " + new Counter().again().get().count;
    }

    public static void main(String[] args) {
        var outer = new ScopesAndCaptures<String>();
        outer.held = "held";
        ScopesAndCaptures<String>.Node node = outer.new Special();
        ScopesAndCaptures<String>.Node.Cursor cursor = node.new Cursor();
        System.out.println(cursor.read().length() + cursor.owner() + new Outside(outer).value.length() + made);
        System.out.println((outer.new Node() { public String toString() { return value; } }) + outer.closures(5));
        System.out.println(new Greeter() { public String greet() { return Greeter.super.greet() + GREETING; } }.greet());
        System.out.println(Op.BY_SYMBOL.get("^") + " " + Op.valueOf("ADD").applyAsInt(AREA, abs(-1)) + Op.MAX.getDeclaringClass().getSimpleName());
        for (long i : new Range(3, 1)) System.out.print(i + " ");
        System.out.println(new Range(2) + LABEL + (LABEL == "w3x1.5true") + entry(1, PI > 3));
        var point = new Object() { int x = 1; int twice() { return 2 * x; } };
        point.x += 2;
        System.out.println(point.twice());
        Object thing = args.length == 0 ? "text" : 1;
        if (!(thing instanceof String text) || text.isEmpty()) throw new AssertionError();
        while (!(thing instanceof Integer number)) thing = text.length();
        System.out.println(text + number);
        int later;
        later = 4;
        IntSupplier reads = () -> later;
        byte small = 10; small >>>= 1; small += 3.7;
        Character letter = 'a'; letter++;
        Short boxed = 3; Long big = 1L; big <<= 2; big += boxed;
        char[] letters = {'a', 98, (char) (letter + 1)};
        Object joined = "x"; joined += "y";
        int[][] grid = {{1}, {}}; int at = 0; grid[at][at++] += at++;
        System.out.println(reads.getAsInt() + " " + small + letter + big + String.valueOf(letters) + joined + grid[0][0] + at + (true ? 'a' : 0) + (false ? at : 'b'));
        switch (AREA) { case WIDTH * HEIGHT: int shared = 1; default: shared = 2; System.out.println(shared); }
        search: for (int i = 0; ; i++) { switch (i) { case 0: continue search; case 1: break; default: break search; } System.out.println("once"); }
        try { outer.held = null; System.out.println(outer.held.length()); } catch (NullPointerException | ClassCastException e) { System.out.println(e.getClass().getName()); }
        System.out.println((int) (Object) 3 + (double) (Integer) 4 + "" + (Comparable<String> & java.io.Serializable) "s" + int[].class.getSimpleName() + grid.clone()[0].length);
    }
}
