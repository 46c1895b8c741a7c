import java.util.*;
import java.util.function.*;

public class ClassCorners {
    static void say(Object text) { System.out.println(text); }

    final int late;
    final Supplier<Integer> reader = new Supplier<>() { public Integer get() { return late; } };
    ClassCorners() { say(reader.get()); late = 7; say(reader.get()); }

    static abstract class Base {
        Base() { say("base sees " + describe()); }
        Base(Runnable first) { first.run(); }
        abstract String describe();
    }
    class Inner extends Base {
        int n = 5;
        final int constant = 6;
        String describe() { return n + " " + constant + " " + late; }
        class Deeper extends Inner { String describe() { return "deeper " + Inner.this.n + n; } }
    }
    static class Outside extends ClassCorners.Inner { Outside(ClassCorners outer) { outer.super(); } }
    class Early extends Base {
        Early(int x) { super(() -> say("early " + x + late)); }
        Early() { super(new Runnable() { public void run() { say("anonymous " + late); } }); }
        String describe() { return ""; }
    }

    enum Op implements IntBinaryOperator {
        ADD("+") { public int applyAsInt(int a, int b) { return a + b; } },
        MAX { public int applyAsInt(int a, int b) { return helper(a, b); } int helper(int a, int b) { return a > b ? a : b; } };
        private static final Map<String, Op> BY_SIGN = new TreeMap<>();
        static { for (Op op : values()) BY_SIGN.put(op.sign, op); }
        final String sign;
        Op(String... signs) { sign = signs.length == 0 ? name().toLowerCase() : signs[0]; }
    }

    record Range<T extends Comparable<T>>(T low, T high, int... marks) implements Comparable<Range<T>> {
        static int made;
        Range { if (low.compareTo(high) > 0) { T swap = low; low = high; high = swap; } made++; }
        Range(T only) { this(only, only); }
        public int compareTo(Range<T> other) { return low.compareTo(other.low); }
        @Override public T high() { return high; }
    }
    record Floats(float f, double d, char c, byte b, long l, boolean z, String s) {}

    interface Greeter {
        String NAME = trace("Greeter.NAME");
        default String greet() { return "hi " + secret(); }
        private String secret() { return "secret"; }
        static Greeter make() { return new Greeter() { public String greet() { return Greeter.super.greet() + "!"; } }; }
    }
    static String trace(String text) { say("init " + text); return text; }
    static class Parent { static String field = trace("Parent"); static String who() { return "parent"; } String name = "p"; Object self() { return this; } private String hidden() { return "P"; } String show() { return hidden(); } }
    static class Child extends Parent { static { trace("Child"); } static String who() { return "child"; } String name = "c"; Child self() { return this; } String hidden() { return "C"; } }
    static class Broken { static int value = 1 / (trace("Broken").length() - 6); }

    static <T> Supplier<List<T>> locals(T seed, int times) {
        class Chain {
            final Chain next;
            Chain(int n) { next = n < times ? new Chain(n + 1) : null; }
            List<T> list() { List<T> all = next == null ? new ArrayList<>() : next.list(); all.add(seed); return all; }
            class Tag { public String toString() { return seed + ":" + times; } }
        }
        int extra = times * 2;
        class Longer extends Chain { Longer() { super(times - extra); say(this.new Tag()); } }
        IntFunction<Chain> make = Chain::new;
        say(make.apply(1).list());
        return () -> new Longer() { { say("extra " + extra); } }.list();
    }

    static class Copyable implements Cloneable {
        int[] data = {1, 2};
        @Override public Copyable clone() {
            try { Copyable copy = (Copyable) super.clone(); copy.data = data.clone(); return copy; }
            catch (CloneNotSupportedException e) { throw new AssertionError(e); }
        }
    }
    @interface Note { String value() default ""; int[] more() default {1, 2}; }

    @Note(value = "x", more = 3) @SuppressWarnings({"unchecked", "static"})
    public static void main(String... args) throws Exception {
        ClassCorners outer = new ClassCorners();
        Inner inner = outer.new Inner();
        say(inner.new Deeper().describe());
        say(new Outside(outer).describe());
        outer.new Early(3);
        outer.new Early();
        say(Op.BY_SIGN + " " + Op.MAX.applyAsInt(3, 9) + Op.ADD.getClass().getName() + Op.ADD.getDeclaringClass().getSimpleName());
        say(new Range<>("z", "a").low() + new Range<>(4).high() + new Range<>(1, 2, 3, 4).marks().length + Range.made);
        Floats floats = new Floats(Float.NaN, -0.0, 'c', (byte) -1, 1L << 40, true, null);
        say(floats + " " + floats.hashCode() + floats.equals(new Floats(Float.NaN, -0.0, 'c', (byte) -1, 1L << 40, true, null)));
        say(Greeter.make().greet());
        say(Child.field);
        Parent parent = new Child();
        say(parent.name + ((Child) parent).name + parent.who() + parent.show() + ((Child) parent).self().name);
        for (int i = 0; i < 2; i++) {
            try { say(Broken.value); } catch (ExceptionInInitializerError e) { say(e.getCause()); } catch (NoClassDefFoundError e) { say(e.getMessage()); }
        }
        say(locals("s", 2).get());
        Copyable one = new Copyable(), two = one.clone();
        two.data[0] = 9;
        say(one.data[0] + " " + two.data[0]);
        var point = new Object() { int x = 1; int twice() { return x * 2; } };
        point.x += 4;
        say(point.twice());
        List.of(1, 2).stream().map(n -> new Object() { int square = n * n; }).forEach(o -> say(o.square));
        interface Shape { double area(); }
        enum Size { S, L }
        record Square(Size size) implements Shape { public double area() { return size.ordinal() + 1; } }
        say(new Square(Size.L) + " " + new Square(Size.L).area() + Square.class.getName());
        say(int[].class.getName() + String[][].class.getSimpleName() + int.class + new Object() {}.getClass().getName());
    }
}
