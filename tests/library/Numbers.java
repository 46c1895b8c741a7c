// The boxes, `Math` and `Random`.
import java.util.*;
import java.util.concurrent.atomic.*;

public class Numbers {
    public static void main(String[] arguments) throws Exception {
        show(() -> Integer.parseInt(""));
        show(() -> Integer.parseInt(null));
        show(() -> Integer.parseInt(" 1"));
        show(() -> Integer.parseInt("2147483648"));
        show(() -> Integer.parseInt("-2147483648") + " " + Integer.parseInt("+007") + " " + Integer.parseInt("-ff", 16) + " " + Integer.parseInt("٣٤"));
        show(() -> Integer.parseInt("12", 2));
        show(() -> Integer.parseInt("-"));
        show(() -> Integer.parseInt("1", 99));
        show(() -> Integer.valueOf("1.5"));
        show(() -> Long.parseLong("9223372036854775808"));
        show(() -> Long.parseLong("-9223372036854775808"));
        show(() -> Long.parseLong(null));
        show(() -> Byte.parseByte("128"));
        show(() -> Short.valueOf("-40000"));
        show(() -> Integer.decode("0x1F") + " " + Integer.decode("-010") + " " + Long.decode("#ff"));
        show(() -> Integer.parseUnsignedInt("4294967295") + " " + Long.parseUnsignedLong("ffffffffffffffff", 16));
        show(() -> Integer.toString(-255, 16) + " " + Integer.toBinaryString(-8) + " " + Long.toString(Long.MIN_VALUE, 36) + " " + Long.toUnsignedString(-1) + " " + Long.toOctalString(-1));
        show(() -> Integer.highestOneBit(-1) + " " + Integer.numberOfTrailingZeros(0) + " " + Long.numberOfLeadingZeros(1) + " " + Integer.reverse(6) + " " + Long.bitCount(-2));
        show(() -> Long.hashCode(-5L) + " " + Double.hashCode(1.5) + " " + Boolean.hashCode(true) + " " + Float.hashCode(-0f) + " " + Character.hashCode('a'));
        show(() -> Integer.valueOf(1).equals(1L) + " " + Long.valueOf(127).equals(127L) + " " + Double.valueOf(0.0).equals(-0.0) + " " + Double.compare(Double.NaN, 1 / 0.0));
        show(() -> Double.parseDouble(""));
        show(() -> Double.parseDouble("abc"));
        show(() -> Double.parseDouble("1.2.3"));
        show(() -> Double.parseDouble("1,5"));
        show(() -> Double.parseDouble("inf"));
        show(() -> Double.parseDouble("1e"));
        show(() -> Double.parseDouble(" 1e3d ") + " " + Double.parseDouble(".5") + " " + Double.parseDouble("5.") + " " + Double.parseDouble("-Infinity") + " " + Float.parseFloat("1.1f"));
        show(() -> new double[] {1e7, 9999999.0, 1e-3, 9.99e-4, 100.0 / 3, 2e23, 1e21, 0.1 + 0.2, 123456789.125, 5e-324, 2e-3});
        show(() -> new float[] {1e10f, 0.1f + 0.2f, 1 / 3f, 16777217f, Float.MIN_VALUE, 100f});
        show(() -> Double.valueOf(3e10).intValue() + " " + Double.valueOf(Double.NaN).longValue() + " " + Integer.valueOf(300).byteValue());
        show(() -> Boolean.parseBoolean("TRUE") + " " + Boolean.valueOf(null) + " " + Boolean.compare(true, false));

        show(() -> Math.addExact(Integer.MAX_VALUE, 1));
        show(() -> Math.multiplyExact(Long.MAX_VALUE, 2));
        show(() -> Math.multiplyExact(Long.MIN_VALUE, -1L));
        show(() -> Math.toIntExact(1L << 31));
        show(() -> Math.negateExact(Integer.MIN_VALUE));
        show(() -> Math.absExact(Integer.MIN_VALUE));
        show(() -> Math.floorMod(-7, 3) + " " + Math.floorDiv(-7, 2) + " " + Math.floorMod(7L, -3) + " " + Math.floorDiv(Integer.MIN_VALUE, -1));
        show(() -> Math.floorMod(1, 0));
        show(() -> new long[] {Math.round(-2.5), Math.round(2.5), Math.round(0.49999999999999994), Math.round(Double.NaN), Math.round(1e30), Math.round(-0.5f)});
        show(() -> new double[] {Math.rint(2.5), Math.ceil(-0.2), Math.signum(-0.0), Math.max(-0.0, 0.0), Math.min(Double.NaN, 1), Math.ulp(1.0), Math.toRadians(60), Math.toDegrees(1)});
        show(() -> new double[] {Math.pow(2, 0.5), Math.pow(1.05, 30), Math.pow(-8, 1.0 / 3), Math.exp(1), Math.log(10), Math.log10(1000), Math.log10(2), Math.log(8) / Math.log(2)});
        show(() -> new double[] {Math.sin(Math.PI), Math.cos(Math.PI / 3), Math.tan(Math.PI / 4), Math.atan2(1, -2), Math.asin(0.3), Math.acos(0.3), Math.atan(7)});
        show(() -> { long bits = 0; for (int i = 1; i < 500; i++) bits = bits * 31 + Double.hashCode(Math.hypot(i / 7.0, 13.1)); return bits; });
        show(() -> { long bits = 0; for (int i = 1; i < 500; i++) bits = bits * 31 + Double.hashCode(Math.cbrt(i / 7.0)); return bits; });
        show(() -> { long bits = 0; for (int i = 1; i < 500; i++) bits = bits * 31 + Double.hashCode(Math.cosh(i / 70.0)); return bits; });
        show(() -> { long bits = 0; for (int i = 1; i < 500; i++) bits = bits * 31 + Double.hashCode(StrictMath.log(i / 70.0)); return bits; });
        show(() -> new double[] {Math.sinh(1), Math.tanh(0.5), StrictMath.exp(1)});

        show(() -> new Random(42).ints(6, 1, 7).toArray());
        show(() -> new Random(42).longs(3, -5, 1000).toArray());
        show(() -> new Random(42).doubles(2, 1, 3).toArray());
        show(() -> { var random = new Random(7); return List.of(random.nextInt(), random.nextInt(16), random.nextInt(1000), random.nextLong(), random.nextFloat(), random.nextBoolean()); });
        show(() -> { var random = new Random(7); return List.of(random.nextInt(5, 50), random.nextInt(0, 8), random.nextLong(1000), random.nextLong(-9, 9), random.nextDouble(2.5), random.nextDouble(1, 2), random.nextFloat(3f)); });
        show(() -> { var random = new Random(1); double sum = 0; for (int i = 0; i < 500; i++) sum = sum * 0.5 + Double.hashCode(random.nextGaussian()); return sum; });
        show(() -> { var bytes = new byte[6]; new Random(3).nextBytes(bytes); return bytes; });
        show(() -> new Random().nextInt(0));
        show(() -> new Random().nextInt(5, 5));
        show(() -> new Random().ints(-1));
        show(() -> { var cards = new ArrayList<>(List.of(1, 2, 3, 4, 5, 6, 7, 8)); Collections.shuffle(cards, new Random(5)); return cards; });
        show(() -> { var random = new SplittableRandom(42); return List.of(random.nextInt(), random.nextInt(100), random.nextLong(), random.nextDouble(), random.nextInt(3, 9), random.nextBoolean(), random.nextLong(1000)); });
        show(() -> new UUID(0x123456789abcdef0L, -2) + " " + UUID.fromString("123e4567-e89b-12d3-a456-426614174000").hashCode() + " " + UUID.randomUUID().version());
        show(() -> UUID.fromString("nope"));
        show(() -> { var count = new AtomicInteger(5); return count.getAndUpdate(n -> n * 2) + " " + count.compareAndSet(10, 1) + " " + count; });

        show(() -> Integer.toString(5, 1) + Integer.toHexString(-255) + Long.toBinaryString(5) + Integer.signum(-9) + Integer.compare(1, 2) + Boolean.logicalXor(true, true) + Character.compare('a', 'z') + Short.compare((short) 1, (short) 9));
        show(() -> Math.abs(Integer.MIN_VALUE) + " " + Math.pow(0, 0) + " " + Math.sqrt(-1) + " " + (int) Math.pow(10, 9) + " " + Math.floorMod(-1L, 1000000007) + " " + Math.log(0) + " " + Math.pow(10, -5) + " " + Math.exp(-745.2));
    }

    static void show(java.util.concurrent.Callable<Object> probe) {
        Object result;
        try {
            result = probe.call();
        } catch (Exception thrown) {
            result = thrown;
        }
        String text = java.util.Arrays.deepToString(new Object[] {result});
        System.out.println(text.substring(1, text.length() - 1).replace("\n", "\\n").replace("\r", "\\r"));
    }
}
