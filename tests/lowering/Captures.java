import java.util.function.*;

// Lambdas and local classes carry what they use, also on behalf of the classes they make or extend.
public class Captures {
    String name = "outer";
    final Supplier<String> early = () -> name + "!";

    Captures() {}
    Captures(String name) { this.name = name; }

    abstract static class Eager {
        Eager() { System.out.println("constructing " + describe()); }
        Eager(Supplier<String> text) { System.out.println(text.get()); }
        String describe() { return "eager"; }
    }

    class Inner extends Eager {
        Inner() {}
        Inner(int n) { super(new Supplier<String>() { public String get() { return name + n; } }); }
        Inner(long n) { this((int) n + name.length()); }
        String describe() { return "inner of " + name; }
        class Deeper { Supplier<String> both() { return () -> name + "/" + describe(); } }
    }

    void run(int base, String label) {
        final int constant = 7;
        int later;
        if (base > 0) later = 1; else later = 2;
        class Counter extends Eager {
            String describe() { return label + base + name; }
            Counter again() { return new Counter() { String describe() { return super.describe() + later; } }; }
            class Part { int sum() { return base + constant + later; } }
        }
        class Sub extends Counter { Sub() { this(0); } Sub(int unused) {} }
        Supplier<Supplier<Counter>> maker = () -> Sub::new;
        Counter counter = maker.get().get().again();
        System.out.println(counter.new Part().sum());
        Object seen = label;
        while (seen instanceof String text && text.length() < 4) {
            Supplier<String> longer = () -> text + "+";
            seen = longer.get();
        }
        if (!(seen instanceof String result)) return;
        IntFunction<IntSupplier> adder = n -> () -> n + result.length() + base;
        System.out.println(result + adder.apply(100).getAsInt());
    }

    public static void main(String[] args) {
        Captures captures = new Captures("given");
        captures.run(3, "L");
        System.out.println(captures.early.get() + new Captures().early.get());
        System.out.println(captures.new Inner().new Deeper().both().get());
        captures.new Inner(1L);
        captures.new Inner() { String describe() { return "anonymous " + super.describe() + args.length; } };
        String text = "bound";
        Supplier<Integer> length = text::length;
        text = null;
        System.out.println(length.get());
        try { length = text::length; } catch (NullPointerException e) { System.out.println("null receiver"); }
        try { captures = null; captures.new Inner(); } catch (NullPointerException e) { System.out.println("null outer"); }
    }
}
