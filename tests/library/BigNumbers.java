// `BigInteger` and `BigDecimal`.
import java.math.*;
import java.util.*;

public class BigNumbers {
    static BigInteger whole(String digits) { return new BigInteger(digits); }
    static BigDecimal decimal(String digits) { return new BigDecimal(digits); }

    public static void main(String[] arguments) throws Exception {
        show(() -> BigInteger.TWO.pow(200).subtract(BigInteger.ONE).divideAndRemainder(whole("-1000000007")));
        show(() -> whole("-7").mod(whole("3")) + " " + whole("-7").remainder(whole("3")) + " " + whole("-7").shiftRight(1) + " " + whole("-256").bitLength() + " " + whole("-7").bitCount() + " " + whole("-7").not());
        show(() -> whole("4").modPow(whole("123456789012345678901"), whole("1000000007")) + " " + whole("3").modInverse(whole("11")) + " " + whole("0").gcd(whole("-6")) + " " + BigInteger.TEN.pow(41).sqrt());
        show(() -> whole("9223372036854775807").add(BigInteger.ONE) + " " + whole("-9223372036854775808").negate() + " " + whole("4294967296").multiply(whole("-4294967296")) + " " + whole("-9223372036854775808").divide(whole("-1")));
        show(() -> whole("123456789012345678901234567890").hashCode() + " " + whole("-5").hashCode() + " " + whole("123456789012345678901234567890").doubleValue() + " " + whole("18446744073709551617").longValue());
        show(() -> whole("170141183460469231731687303715884105727").isProbablePrime(20) + " " + whole("561").isProbablePrime(20) + " " + whole("1000000000000").nextProbablePrime());
        show(() -> new BigInteger("-ff", 16).toString(2) + " " + new BigInteger(1, new byte[] {-1, 0}) + " " + new BigInteger(new byte[] {-1, 0}) + Arrays.toString(whole("128").toByteArray()));
        show(() -> new BigInteger(70, new Random(1)));
        show(() -> whole("12x"));
        show(() -> whole(""));
        show(() -> whole("1").divide(BigInteger.ZERO));
        show(() -> whole("1").mod(whole("-1")));
        show(() -> whole("2").modInverse(whole("4")));
        show(() -> whole("2").pow(-1));
        show(() -> whole("3000000000").intValueExact());
        show(() -> whole("-1").sqrt());

        show(() -> decimal("1.10").add(decimal("2.205")).multiply(decimal("-3")) + " " + new BigDecimal(0.1) + " " + BigDecimal.valueOf(0.1) + " " + BigDecimal.valueOf(1234, 2) + " " + BigDecimal.valueOf(1e10));
        show(() -> decimal("1").divide(decimal("3")));
        show(() -> decimal("1").divide(BigDecimal.ZERO));
        show(() -> decimal("0").divide(BigDecimal.ZERO));
        show(() -> decimal("1").divide(BigDecimal.ZERO, 2, RoundingMode.UP));
        show(() -> decimal("1").divide(decimal("8")) + " " + decimal("100").divide(decimal("0.5")) + " " + decimal("6.00").divide(decimal("2")) + " " + decimal("2").divide(decimal("3"), MathContext.DECIMAL32) + " " + decimal("10.0").divide(decimal("3"), RoundingMode.CEILING));
        show(() -> Arrays.stream(RoundingMode.values()).limit(7).map(mode -> decimal("-2.5").setScale(0, mode) + "/" + decimal("1.351").setScale(1, mode)).toList());
        show(() -> decimal("1.25").setScale(1));
        show(() -> decimal("600.0").stripTrailingZeros() + " " + decimal("600.0").stripTrailingZeros().toPlainString() + " " + decimal("0.00").stripTrailingZeros() + " " + decimal("0.00000001") + " " + decimal("1e3") + " " + decimal("0E-10"));
        show(() -> decimal("2.0").equals(decimal("2.00")) + " " + decimal("2.0").compareTo(decimal("2.00")) + " " + decimal("2.50").hashCode() + " " + decimal("0.0123").precision());
        show(() -> decimal("1.05").pow(10).round(new MathContext(6)) + " " + decimal("1.05").pow(-2, MathContext.DECIMAL64) + " " + decimal("2").sqrt(new MathContext(20)) + " " + decimal("4.00").sqrt(MathContext.DECIMAL32));
        show(() -> decimal("10.5").remainder(decimal("3")) + " " + decimal("10.5").divideToIntegralValue(decimal("0.3")) + " " + decimal("1.5").movePointRight(3) + " " + decimal("15").movePointLeft(4) + " " + decimal("-9.99").intValue());
        show(() -> decimal("1.5").intValueExact());
        show(() -> decimal("abc"));
        show(() -> decimal("1,000"));
        show(() -> decimal(""));
        show(() -> decimal("1.2.3"));
        show(() -> new BigDecimal(Double.NaN));

        List<BigInteger> edges = new ArrayList<>();
        for (int bits : new int[] {0, 31, 32, 62, 63, 64}) for (int step = -1; step <= 0; step++) edges.add(BigInteger.ONE.shiftLeft(bits).add(BigInteger.valueOf(step)));
        for (BigInteger edge : List.copyOf(edges)) edges.add(edge.negate());
        show(() -> edges.stream().flatMap(a -> edges.stream().map(b -> List.of(a.add(b), a.subtract(b), a.multiply(b), a.and(b), a.compareTo(b), b.signum() == 0 ? 0 : List.of(a.divide(b), a.remainder(b))))).toList().hashCode());
        show(() -> edges.stream().map(a -> List.of(a.shiftLeft(1), a.shiftLeft(32), a.shiftRight(70), a.shiftRight(1), a.bitLength(), a.longValue(), a.toString(), new BigInteger(a.toByteArray()))).toList().hashCode());

        show(() -> new BigDecimal("1.50").stripTrailingZeros().scale() + " " + new BigDecimal("123.456").round(new MathContext(2)) + " " + BigDecimal.ONE.divide(new BigDecimal(7), 30, RoundingMode.DOWN) + " " + new BigDecimal("-0.00") + " " + BigDecimal.valueOf(100.0).multiply(BigDecimal.valueOf(0.07)));
        show(() -> java.util.stream.IntStream.range(0, 70).mapToObj(BigInteger.TEN::pow).allMatch(n -> new BigDecimal(n).precision() == n.toString().length() && new BigDecimal(n.multiply(BigInteger.TEN).subtract(BigInteger.ONE)).precision() == n.toString().length()));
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
