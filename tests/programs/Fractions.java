import java.util.*;

public class Fractions {
    static final class Fraction extends Number implements Comparable<Fraction> {
        static final Fraction ZERO = new Fraction(0), ONE = new Fraction(1);
        private final long top, bottom;

        Fraction(long whole) { this(whole, 1); }

        Fraction(long top, long bottom) {
            if (bottom == 0) throw new ArithmeticException("zero denominator");
            long divisor = gcd(Math.abs(top), Math.abs(bottom)) * Long.signum(bottom);
            this.top = top / divisor;
            this.bottom = bottom / divisor;
        }

        static Fraction valueOf(String text) {
            int slash = text.indexOf('/');
            return slash < 0 ? new Fraction(Long.parseLong(text.trim()))
                : new Fraction(Long.parseLong(text.substring(0, slash).strip()), Long.parseLong(text.substring(slash + 1).strip()));
        }

        private static long gcd(long a, long b) { return b == 0 ? a : gcd(b, a % b); }

        Fraction plus(Fraction o) {
            return new Fraction(Math.addExact(Math.multiplyExact(top, o.bottom), Math.multiplyExact(o.top, bottom)), Math.multiplyExact(bottom, o.bottom));
        }

        Fraction plus(long whole) { return plus(new Fraction(whole)); }
        Fraction inverse() { return new Fraction(bottom, top); }

        @Override public int intValue() { return (int) longValue(); }
        @Override public long longValue() { return top / bottom; }
        @Override public float floatValue() { return (float) doubleValue(); }
        @Override public double doubleValue() { return (double) top / bottom; }
        @Override public int compareTo(Fraction o) { return Long.compare(top * o.bottom, o.top * bottom); }
        @Override public boolean equals(Object o) { return o instanceof Fraction f && compareTo(f) == 0; }
        @Override public int hashCode() { return 31 * Long.hashCode(top) + Long.hashCode(bottom); }
        @Override public String toString() { return bottom == 1 ? "" + top : top + "/" + bottom; }
    }

    static double total(Collection<? extends Number> numbers) {
        double sum = 0;
        for (Number number : numbers) sum += number.doubleValue();
        return sum;
    }

    static <T extends Number & Comparable<? super T>> T clamp(T value, T low, T high) {
        return value.compareTo(low) < 0 ? low : value.compareTo(high) > 0 ? high : value;
    }

    public static void main(String[] args) {
        NavigableSet<Fraction> farey = new TreeSet<>();
        for (int bottom = 1; bottom <= 5; bottom++) for (int top = 0; top <= bottom; top++) farey.add(new Fraction(top, bottom));
        Fraction probe = Fraction.valueOf(" 3 / 7");
        System.out.println(farey + " " + total(farey));
        System.out.println(farey.floor(probe) + " < " + probe + " < " + farey.higher(probe) + "; " + farey.headSet(probe, true).descendingSet());
        System.out.println(clamp(new Fraction(9, -4), Fraction.ZERO, Fraction.ONE) + " " + clamp(7, 1, 5) + " " + clamp(2.5, 1.0, 5.0));

        Fraction root = Fraction.ONE;
        for (int i = 0; i < 8; i++) root = root.plus(1).inverse().plus(1);
        System.out.println(root + " " + root.floatValue() + " " + root.doubleValue() + " " + root.byteValue());

        Fraction harmonic = Fraction.ZERO;
        int n = 0;
        try {
            while (true) harmonic = harmonic.plus(new Fraction(1, ++n));
        } catch (ArithmeticException e) {
            System.out.println(e.getMessage() + " at " + n + " after " + harmonic);
        }
        for (String bad : List.of("1/0", "one/2", "", "99999999999999999999")) {
            try {
                Fraction.valueOf(bad);
            } catch (NumberFormatException | ArithmeticException e) {
                System.out.println(e);
            }
        }
    }
}
