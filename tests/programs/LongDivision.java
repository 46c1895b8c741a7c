import java.math.BigInteger;
import java.util.*;

public class LongDivision {
    static final class Natural {
        private static final int BASE = 1_000_000_000;
        private final int[] limbs;

        Natural(int... limbs) {
            int length = limbs.length;
            while (length > 1 && limbs[length - 1] == 0) length--;
            this.limbs = new int[length];
            System.arraycopy(limbs, 0, this.limbs, 0, length);
        }

        Natural times(Natural other) {
            int[] product = new int[limbs.length + other.limbs.length];
            for (int i = 0; i < limbs.length; i++) {
                long carry = 0;
                for (int j = 0; j < other.limbs.length || carry > 0; j++) {
                    carry += product[i + j] + (j < other.limbs.length ? (long) limbs[i] * other.limbs[j] : 0);
                    product[i + j] = (int) (carry % BASE);
                    carry /= BASE;
                }
            }
            return new Natural(product);
        }

        @Override public String toString() {
            StringBuilder digits = new StringBuilder().append(limbs[limbs.length - 1]);
            for (int i = limbs.length - 2; i >= 0; i--) digits.append(String.format("%09d", limbs[i]));
            return digits.toString();
        }
    }

    static String decimal(int top, int bottom) {
        StringBuilder out = new StringBuilder(top < 0 ^ bottom < 0 ? "-" : "");
        long rest = Math.abs((long) top), divisor = Math.abs((long) bottom);
        out.append(rest / divisor).append((rest %= divisor) == 0 ? "" : ".");
        Map<Long, Integer> seen = new HashMap<>();
        for (; rest != 0; rest = rest * 10 % divisor) {
            Integer earlier = seen.put(rest, out.length());
            if (earlier != null) return out.insert(earlier, "(").append(')').toString();
            out.append(rest * 10 / divisor);
        }
        return out.toString();
    }

    public static void main(String[] args) {
        Natural mine = new Natural(1);
        BigInteger theirs = BigInteger.ONE;
        for (int n = 2; n <= 40; n++) {
            mine = mine.times(new Natural(n));
            theirs = theirs.multiply(BigInteger.valueOf(n));
        }
        System.out.println(mine + " " + new BigInteger(mine.toString()).equals(theirs));
        BigInteger prime = BigInteger.TWO.pow(61).subtract(BigInteger.ONE);
        System.out.println(theirs.mod(prime) + " " + theirs.bitLength() + " " + theirs.negate().divide(prime) + " " + BigInteger.TEN.modPow(theirs, prime));
        int[][] fractions = {{1, 7}, {-22, 8}, {5, 12}, {Integer.MIN_VALUE, -1}, {1, 0}};
        for (int[] fraction : fractions) System.out.println(fraction[0] + "/" + fraction[1] + " = " + decimal(fraction[0], fraction[1])); // throws: ArithmeticException
    }
}
