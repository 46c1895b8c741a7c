// `String.format`, `DecimalFormat` and `MessageFormat`.
import java.util.*;
import java.math.*;
import java.text.*;

public class Formats {
    public static void main(String[] arguments) throws Exception {
        show(() -> String.format("%5d|%-5d|%05d|%+d|% d|%,d|%(d|%,012d", 42, 42, -42, 42, 42, -1234567, -5, 1234567L));
        show(() -> String.format("%x|%X|%#x|%o|%#o|%08x|%x|%x|%02X", 255, 255, 255, 8, 8, -1, (byte) -1, -1L, 10));
        show(() -> String.format("%d|%,d|%d", Long.MIN_VALUE, Integer.MIN_VALUE, (short) -3));
        show(() -> String.format("%.2f|%.0f|%.0f|%.1f|%8.3f|%-8.1f|%08.2f|%,.2f|%+.1f", 2.675, 0.5, 1.5, 0.25, Math.PI, -1.0, -3.5, 1234567.891, 0.0));
        show(() -> String.format("%f|%.10f|%.20f|%f|%.2f|%.2f|%.2f|%.3f", 1e15, 0.1f, 0.1, 1e-10, -0.001, 0.995, 99.995, 1e20));
        show(() -> String.format("%e|%.2E|%g|%g|%.3g|%g|%e", 12345.678, 0.00012, 0.0001234, 123456789.0, 100.0, 0.0, 0.0));
        show(() -> String.format("%f|%8.2f|%(f|%+f|%010f", Double.NaN, 1 / 0.0, -1 / 0.0, 1 / 0.0, Double.NaN));
        show(() -> String.format("%s|%10s|%-10s|%.2s|%S|%5.1s|%s", "a", "right", "left", "cut", "up", "xyz", null));
        show(() -> String.format("%b|%b|%B|%c|%c|%C|%3c|%%|%n|%5%|%h", null, "x", true, 'a', 0x1F600, 'b', 'c', "hi"));
        show(() -> String.format("%2$s %1$s %s %<s %s", "a", "b"));
        show(() -> String.format("%d|%.2f|%5d|%x", null, null, null, null));
        show(() -> String.format("%,d|%x|%,.2f|%10.3e|%s", BigInteger.TEN.pow(20), BigInteger.valueOf(-255), new BigDecimal("1234567.125"), new BigDecimal("0.00123456"), new BigDecimal("1E+3")));
        show(() -> String.format("%d", 1.5));
        show(() -> String.format("%f", 1));
        show(() -> String.format("%d", "x"));
        show(() -> String.format("%c", "x"));
        show(() -> String.format("%d", 'c'));
        show(() -> String.format("%s %s", 1));
        show(() -> String.format("%q", 1));
        show(() -> String.format("100%"));
        show(() -> String.format("50% off", 1));
        show(() -> String.format("%-d", 1));
        show(() -> String.format("%-0s", 1));
        show(() -> String.format("%.2d", 1));
        show(() -> String.format("%05s", "a"));
        show(() -> String.format("%,x", 1));
        show(() -> String.format("%.f", 1.0));
        show(() -> String.format(Locale.US, "%,.1f", 1234.56) + String.format(Locale.ROOT, " %,d", 1000));
        show(() -> "%s has %d".formatted(List.of(1), 1));
        show(() -> { var text = new StringBuilder(); try (var out = new Formatter(text)) { out.format("%3d", 1).format("!"); } return text; });

        show(() -> new DecimalFormat("#,##0.00").format(1234567.895) + " " + new DecimalFormat("0.#").format(0.25) + " " + new DecimalFormat("#.##").format(0.456) + " " + new DecimalFormat("#.00").format(0.5));
        show(() -> new DecimalFormat("000").format(7) + " " + new DecimalFormat("0.0%").format(0.1234) + " " + new DecimalFormat("$#,###.00;($#,###.00)").format(-1234.5) + " " + new DecimalFormat("#").format(-0.2));
        show(() -> new DecimalFormat("0.###E0").format(12345.678) + " " + new DecimalFormat("0.00E00").format(0.00123));
        show(() -> new DecimalFormat("#,###").format(new BigDecimal("12345678901234567890.5")) + " " + new DecimalFormat("0.00").format(Double.NaN) + " " + new DecimalFormat("0.00 'kg'").format(2L));
        show(() -> NumberFormat.getCurrencyInstance(Locale.US).format(-1234.567) + " " + NumberFormat.getPercentInstance().format(0.255) + " " + NumberFormat.getInstance().format(1234.56789));
        show(() -> NumberFormat.getInstance().parse("1,234.5kg") + " " + NumberFormat.getInstance().parse("12").getClass());
        show(() -> NumberFormat.getInstance().parse("x"));
        show(() -> NumberFormat.getCurrencyInstance(Locale.UK).format(12.5));

        show(() -> String.format("%+ 5d", 1));
        show(() -> { var random = new Random(1); var text = new StringBuilder(); for (int i = 0; i < 300; i++) text.append(String.format("%.2f %,.5f", random.nextInt(100000) / 1000.0, random.nextDouble() * Math.pow(10, i % 14 - 4))); return text.toString().hashCode(); });
        show(() -> MessageFormat.format("{0} has {1} files, ''{0}'' '{1}' {2} {3}", "disk", 12345, 1.23456));
        show(() -> MessageFormat.format("{0,number,#.#} {1,number,integer} {2,number,percent}", 1.26, 1234.6, 0.5));
        show(() -> MessageFormat.format("{x}", 1));

        show(() -> "%".formatted());
        show(() -> String.format("%10.4s|%-10b|%010.3f|%,.0f|%x|%5c|%-5c|", "abcdefg", true, -Math.E, 999999.5, Long.MIN_VALUE, 'x', 'y'));
        show(() -> String.format("%.1f %.1f %.2f %.0f %.3f %s %s", 0.05, 0.15f, 1.005, 2.5, 1e-7, 1e-7, 100f / 3));
        show(() -> String.format("%03d:%02d %+.2e %#.0f %S", 5L, (byte) 7, -0.0, 1.0, RoundingMode.UP));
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
