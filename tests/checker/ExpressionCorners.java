import java.util.*;
import java.util.function.*;

public class ExpressionCorners {
    static void say(Object text) { System.out.println(text); }
    static String pick(long x) { return "long"; }
    static String pick(Integer x) { return "Integer"; }
    static String pick(Object x) { return "Object"; }
    static String pick(char... x) { return "chars"; }
    static String many(Object... all) { return all == null ? "null" : "" + all.length; }
    static <T> T same(T value) { return value; }
    static <T> T nothing() { return null; }
    @SafeVarargs static <T> String kind(T... all) { return all.getClass().getSimpleName(); }
    static <T extends Integer> int plus(T a) { return a + 1; }
    static int counter;
    static int next() { return ++counter; }
    static class Box<T> { T value; T[] all; }
    static String run(Runnable r) { return "runnable"; }
    static String run(Supplier<?> s) { return "supplier"; }
    static String apply(ToIntFunction<String> f) { return "int"; }
    static String apply(Function<String, String> f) { return "ref"; }
    static int order() { try { return counter; } finally { counter = -1; } }

    public static void main(String[] args) {
        boolean yes = args.length == 0;
        say(pick(1) + pick('c') + pick((Integer) 1) + pick(1.0) + pick() + pick((Short) (short) 1) + pick(same(1)));
        say(many() + many((Object) null) + many((Object[]) null) + many(new int[2]) + many(new String[2]) + many(1, 2, 3));
        say(kind(1, 2) + kind("a", "b") + kind(1, 2.0) + kind() + kind(List.of(1), Set.of(2)));
        Double absent = yes ? ExpressionCorners.<Double>nothing() : 0.0;
        say(absent);
        int zero = 0;
        say((yes ? 'a' : 0) + " " + (yes ? 'a' : zero) + " " + (yes ? 1 : 2.0) + " " + (yes ? (Integer) 1 : (Double) 2.0) + (yes ? null : 0) + (yes ? 1 : "s"));
        Object mixed = yes ? Integer.valueOf(1) : Double.valueOf(2);
        Object switched = switch (zero) { case 0 -> 1; default -> 2.0; };
        var promoted = switch (zero) { case 0 -> 1; default -> 2.0; };
        say(mixed + " " + switched + " " + promoted);
        byte b = 127; b++; b >>>= 1; b += 300.7; short s = 'a'; s *= 1000; char c = 'a'; c += 1.5; c++;
        long l = 1; l <<= 65; int i = 1; i <<= 33L; i /= 0.3; float f = 16777216; f++;
        say(b + " " + s + " " + c + " " + l + " " + i + " " + f);
        Character boxed = 'x'; boxed++; Byte small = 127; ++small; Long wide = 1L; wide += 2; wide <<= 2;
        say(boxed + " " + small + " " + wide + plus(2));
        int[] a = {0, 1, 2, 3}; i = 0; a[i++] = a[i++] + i; a[i] = i = 3; a[next()] += next();
        i = i++ + ++i; i += i += 2;
        say(Arrays.toString(a) + i);
        Box<Integer> box = new Box<>(); box.value = 1; box.value++; box.value += box.value; box.all = new Integer[] {5}; box.all[0]--;
        Box<String> text = new Box<>(); text.value += "x"; text.value += 1.0f; text.value += 'c';
        Object any = "o"; any += "p";
        say(box.value + " " + box.all[0] + text.value + any);
        say(1 + 2 + "3" + 4 + 5 + 'a' + (char) ('a' + 1) + ('a' + 1) + null + 1e7 + 1e-4f + 100L);
        final String constant = "a"; String variable = "a";
        say((constant + "b" == "ab") + " " + (variable + "b" == "ab") + ((Integer) 127 == (Integer) 127) + ((Integer) 128 == (Integer) 128));
        say((int) Double.NaN + " " + (long) 1e30 + (byte) 200.5 + (int) (char) -1.0 + (0.0 == -0.0) + Integer.MIN_VALUE / -1 + -7 % 3 + 5.5 % -2 + (int) (Object) 3 + (double) (Integer) 3);
        say(run(() -> {}) + run(() -> 1) + run(() -> next()) + run(() -> { throw new Error(); }) + run(() -> say("")) + run(ExpressionCorners::next));
        say(apply((String x) -> x.length()) + apply((String x) -> x) + apply(String::length));
        counter = 4; say(order() + " " + counter);
        List<Integer> list = new ArrayList<>(List.of(5, 6, 7, 1)); list.remove(1); list.remove((Integer) 1); list.remove(Character.valueOf('a'));
        for (long each : list) say(each);
        for (double each : new char[] {'a'}) say(each);
        List raw = list; raw.add("oops");
        Object fine = list.get(2); say(fine);
        try { int bad = list.get(2); } catch (ClassCastException e) { say("cast"); }
        try { list.get(2).hashCode(); say("hashed"); } catch (ClassCastException e) { say("cast"); }
        try { say("" + list.get(2)); } catch (ClassCastException e) { say("cast in concatenation"); }
        try { Object[] objects = new String[1]; objects[0] = 1; } catch (ArrayStoreException e) { say(e.getMessage()); }
        try { int[] none = null; none[next()] = next(); } catch (NullPointerException e) { say(counter); }
        try { int[][] grid = new int[0][-1]; } catch (NegativeArraySizeException e) { say(e.getMessage()); }
        try { String none = null; Supplier<Integer> length = none::length; say("made"); } catch (NullPointerException e) { say("eager"); }
        try { throw null; } catch (NullPointerException e) { say("thrown null"); }
        try { switch ((String) null) { default: say("default"); } } catch (NullPointerException e) { say("null selector"); }
        Object value = 1;
        for (; !(value instanceof String found); value = "done") say("again");
        say(found);
        Function<Integer, Function<Integer, UnaryOperator<Integer>>> curried = x -> y -> z -> x * y + z;
        BiFunction<String, Object[], String> format = String::format;
        Function<String, List<String>> single = Arrays::asList;
        Function<int[], int[]> copy = int[]::clone;
        Supplier<Supplier<String>> nested = yes ? () -> () -> "deep" : null;
        Object marked = (Runnable & java.io.Serializable) () -> {};
        say(curried.apply(2).apply(3).apply(4) + format.apply("%s%s", new Object[] {1, 2}) + single.apply("q") + copy.apply(a)[0] + nested.get().get() + (marked instanceof java.io.Serializable));
        say(String.valueOf((Object) same(null)) + new StringBuilder().append(same('c')).append(same(1) + same(2)).append(Math.max(same(1), same(2L))));
        int hex = 0x7fff_ffff, octal = 017, bits = 0b101, matrix[][] = {{1}, {}, {2, 3,},};
        say(hex + " " + octal + bits + matrix[2][1] + 0x1.8p1 + '\101' + "\s\u0041" + 1__0 + .5f + 5.d);
    }
}
