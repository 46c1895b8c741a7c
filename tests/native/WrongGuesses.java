import java.util.ArrayList;
import java.util.List;

// Hot code meets a new class, takes a new way, or needs an object that it had done without.
public class WrongGuesses {
    interface Shape { long area(int scale); }

    record Square(int side) implements Shape {
        public long area(int scale) { return (long) side * side * scale; }
    }

    record Strip(double width) implements Shape {
        public long area(int scale) { return (long) (width * scale); }
    }

    static class Late implements Shape {
        static { System.out.println("Late starts"); }
        public long area(int scale) { return -scale; }
    }

    record Pair(int low, Long high, float ratio, Pair previous) {}

    static final List<Pair> escaped = new ArrayList<>();

    static long weigh(Shape shape, int i) {
        Pair inner = new Pair(i, (long) i * i, i / 4f, null);
        Pair outer = new Pair(i & 7, 5L, 0.5f, inner);
        long area = shape.area(outer.low());
        if (i % 9973 == 9972) escaped.add(outer);
        return area + outer.previous().high();
    }

    // Every case is new at some time, so guessing has to stop.
    static int phase(int number, int x) {
        switch (number) {
            case 0: return x + 1;
            case 1: return x * 3;
            case 2: return x ^ 0x55;
            case 3: return x >>> 1;
            case 4: return ("" + x).length();
            case 5: return -x;
            case 6: return x % 1000;
            default: return x / 7;
        }
    }

    public static void main(String[] args) {
        Shape shape = new Square(3);
        long total = 0;
        double mean = 0;
        for (int i = 0; i < 50000; i++) {
            if (i == 20000) shape = new Strip(2.5);
            if (i == 30000) shape = new Late();
            if (i == 40000) shape = scale -> scale + 100;
            total += weigh(shape, i);
            mean += (total % 10 - mean) / 8;
        }
        System.out.println(total + " " + mean);
        for (Pair pair : escaped) System.out.println(pair + " " + (pair.high() == Long.valueOf(5)));
        int x = 1;
        for (int i = 0; i < 120000; i++) x = phase(i / 15000, x + i);
        System.out.println(x);
    }
}
