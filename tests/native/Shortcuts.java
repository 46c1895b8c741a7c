import java.util.Arrays;

// What machine code does by other means than the interpreter, at the edges of each.
public class Shortcuts {
    static final long[] EDGES = {
        0, 1, -1, 2, -2, 7, -8, 31, 32, 63, 64, 255, Integer.MIN_VALUE, Integer.MAX_VALUE, 1L << 32,
        Long.MIN_VALUE, Long.MAX_VALUE,
    };

    static long ints(int a, int b) {
        long h = Math.min(a, b) * 3L + Math.max(a, b) * 5L + Math.abs(a) * 7L + Integer.rotateLeft(a, b);
        h = h * 41 + Integer.bitCount(a) + 64 * Integer.numberOfLeadingZeros(a) + 4096 * Integer.numberOfTrailingZeros(a);
        return h * 41 + (a % 8 == 0 ? a / 4 : 3 * b + 1) + (a % 2 != 0 ? 1 : 0) + a % 2;
    }

    static long longs(long a, long b) {
        long h = Math.min(a, b) * 3 + Math.max(a, b) * 5 + Math.abs(a) * 7 + Long.rotateLeft(a, (int) b);
        h = h * 41 + Long.bitCount(a) + 128 * Long.numberOfLeadingZeros(a) + 16384 * Long.numberOfTrailingZeros(a);
        return h * 41 + (a % 2 == 0 ? a / 2 : 3 * b + 1) + Long.rotateRight(b, 5);
    }

    static long divided(int a) {
        int[] results = {
            a / 1, a / -1, a / 2, a / -4, a / 3, a / 7, a / -10, a / 1000003, a / 2147483647, a / -2147483648,
            a % 1, a % -1, a % 2, a % -4, a % 3, a % 7, a % -10, a % 1000003, a % 2147483647, a % -2147483648,
            a * 8, a * -2147483648, a << 13 | a >>> 19, a >>> 7 | a << 25, a << 13 | a >>> 18, a << 13 | a >> 19,
        };
        return Arrays.hashCode(results);
    }

    static long divided(long a) {
        long[] results = {
            a / 1, a / -1, a / 2, a / -4, a / 3, a / 7, a / -10, a / 1000000007, a / Long.MAX_VALUE, a / Long.MIN_VALUE,
            a % 1, a % -1, a % 2, a % -4, a % 3, a % 7, a % -10, a % 1000000007, a % Long.MAX_VALUE, a % Long.MIN_VALUE,
            a * (1L << 40), a % (1L << 32), a << 13 | a >>> 51, a << 13 | a >>> 19,
        };
        return Arrays.hashCode(results);
    }

    static int extremes(long a) {
        if (a > Long.MAX_VALUE) return 1;
        if (a < Long.MIN_VALUE) return 2;
        return a == Long.MIN_VALUE ? 3 : 4;
    }

    static int sparse(int key) {
        return switch (key) {
            case Integer.MIN_VALUE -> 1;
            case -2 -> 2;
            case 1 -> 3;
            case 7 -> 4;
            case 64 -> 5;
            case Integer.MAX_VALUE -> 6;
            default -> 0;
        };
    }

    static int ordered(double a, double b) { return (a < b ? 1 : 2) + (a >= b ? 4 : 8) + (a != b ? 16 : 32); }

    // The outer loop jumps straight to the inner one's test.
    static int nested(int n) {
        int steps = 0, left = n;
        while (true) {
            while (left % 3 != 0) left--;
            steps += left;
            if (--n == 0) return steps;
            left = n;
        }
    }

    public static void main(String[] args) {
        double[] doubles = {0.0, -0.0, 1.5, -2, Double.NaN};
        String base = "abcdefghijklmnopqrs";
        Object[] texts = new Object[62];
        for (int i = 0; i < 20; i++) {
            texts[i] = base.substring(0, i);
            texts[20 + i] = base.substring(0, Math.max(i - 1, 0)) + (i % 2 == 0 ? '!' : '\u0161');
            texts[40 + i] = new StringBuilder(base).substring(0, i);
        }
        texts[60] = new int[3];
        long[] sums = new long[6];
        for (int round = 0; round < 60; round++) {
            for (long a : EDGES) {
                for (long b : EDGES) {
                    sums[0] = sums[0] * 31 + ints((int) a, (int) b);
                    sums[1] = sums[1] * 31 + longs(a, b) + extremes(a);
                    sums[5] = sums[5] * 31 + divided((int) (a + b * round)) + divided(a + b * round) + sparse((int) (a + b));
                    sums[2] = sums[2] * 31 + ordered(doubles[(int) (a & 0xFF) % 5], doubles[(int) (b & 0xFF) % 5]);
                }
            }
            for (int i = 0; i < 60; i++) {
                String text = (String) texts[i];
                for (Object other : texts) sums[3] = sums[3] * 31 + (text.equals(other) ? 1 : 0);
                sums[4] = sums[4] * 31 + (text + round).hashCode() + text.hashCode();
                Object fresh = new Object();
                if (fresh.hashCode() != System.identityHashCode(fresh)) sums[4]++;
                sums[4] += System.identityHashCode(texts[61]) + (fresh.getClass() == text.getClass() ? 1 : 0);
            }
            sums[5] += nested(1000 + round);
        }
        for (long sum : sums) System.out.println(sum);
    }
}
