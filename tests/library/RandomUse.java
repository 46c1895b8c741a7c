// Seeded random use of regular expressions, maps and decimals. Each part prints a hash of its results.
// With a number as its argument, it does that many rounds and prints every result, for a diff with `java`.
import java.math.*;
import java.text.DecimalFormat;
import java.util.*;
import java.util.concurrent.Callable;
import java.util.regex.*;
import java.util.stream.*;

public class RandomUse {
    static final Random random = new Random(17);

    @SafeVarargs
    static <T> T any(T... choices) { return choices[random.nextInt(choices.length)]; }

    static String expression(int depth) {
        StringBuilder text = new StringBuilder();
        for (int parts = 1 + random.nextInt(3); parts > 0; parts--) {
            if (random.nextInt(8) == 0) text.append(any("^", "$", "\\b", "\\B", "(?<=a)", "(?<!b)", "|"));
            boolean nests = depth > 0 && random.nextInt(3) == 0;
            text.append(nests ? any("(", "(", "(?:", "(?>", "(?i:") + expression(depth - 1) + ")" : any("a", "b", "A", ".", "\\w", "\\s", "[ab]", "[^a]", "\\d"));
            text.append(any("", "", "", "*", "+", "?", "*?", "+?", "??", "{2}", "{1,2}", "++"));
            if (depth > 0 && random.nextInt(12) == 0) text.append(any("(?=", "(?!")).append(expression(0)).append(')');
        }
        return text.toString();
    }

    static Object search() {
        Pattern pattern = Pattern.compile(expression(2), any(0, 0, Pattern.MULTILINE, Pattern.DOTALL));
        String text = Stream.generate(() -> any("a", "a", "b", "B", " ", "1", "\n")).limit(random.nextInt(9)).collect(Collectors.joining());
        return List.of(pattern, pattern.flags(), text, pattern.matcher(text).matches(), pattern.matcher(text).replaceAll("<$0>"), List.of(pattern.split(text)));
    }

    static Object hashing() {
        Map<Object, Integer> map = any(new HashMap<>(), new HashMap<>(random.nextInt(70)), new Hashtable<Object, Integer>());
        int stride = any(1, 7, 64, 1024, 65537);
        for (int step = random.nextInt(150); step > 0; step--) {
            int key = random.nextInt(60) * stride;
            switch (random.nextInt(7)) {
                case 0 -> map.remove(key);
                case 1 -> map.merge(key, 1, Integer::sum);
                case 2 -> map.computeIfAbsent(key, k -> 2);
                case 3 -> map.compute(key, (k, v) -> v == null ? (Integer) 3 : null);
                default -> map.put(key, step);
            }
        }
        map.values().removeIf(value -> value % 5 == 0);
        return map.getClass().getSimpleName() + map + new HashSet<>(map.keySet());
    }

    static Object ranges() {
        NavigableSet<Integer> view = random.ints(15, 0, 30).boxed().collect(Collectors.toCollection(TreeSet::new));
        for (int step = 0; step < 2; step++) {
            int key = random.nextInt(30);
            view = switch (random.nextInt(4)) {
                case 0 -> view.headSet(key, random.nextBoolean());
                case 1 -> view.tailSet(key, random.nextBoolean());
                case 2 -> view.subSet(key, random.nextBoolean(), key + random.nextInt(-2, 15), random.nextBoolean());
                default -> view.descendingSet();
            };
        }
        int key = random.nextInt(30);
        return Arrays.asList(view.lower(key), view.floor(key), view.ceiling(key), view.higher(key), view.pollFirst(), view.size(), view);
    }

    static BigDecimal decimal() { return new BigDecimal(new BigInteger(any(3, 10, 40, 70), random), random.nextInt(-3, 9)).multiply(BigDecimal.valueOf(any(1, -1, 10))); }

    static Object arithmetic() {
        BigDecimal a = decimal(), b = decimal();
        MathContext context = new MathContext(random.nextInt(1, 20), RoundingMode.values()[random.nextInt(7)]);
        return List.of(a, b, context, a.add(b, context), a.multiply(b, context), a.setScale(1, context.getRoundingMode()), a.compareTo(b), a.doubleValue(),
            b.signum() == 0 ? 0 : List.of(a.divide(b, context), a.divide(b, 3, context.getRoundingMode()), a.remainder(b)));
    }

    static Object formatting() {
        double value = any(random.nextInt(-9999, 9999) / any(8.0, 100.0, 1000.0), random.nextGaussian() * Math.scalb(1.0, random.nextInt(-20, 50)));
        String format = "%" + any("", "+", ",", "(", "-", "0", " ") + any("1", "12") + any("", ".0", ".1", ".2", ".7") + any("f", "f", "e", "g");
        String pattern = any("#,##0.00", "0.#", "#.###", "000.0", "0.0%", "0.00E0", "#");
        return List.of(value, (float) value, format, String.format(format, value), pattern, new DecimalFormat(pattern).format(value));
    }

    public static void main(String[] arguments) {
        List<Callable<Object>> parts = List.of(RandomUse::search, RandomUse::hashing, RandomUse::ranges, RandomUse::arithmetic, RandomUse::formatting);
        for (Callable<Object> part : parts) {
            int hash = 0;
            for (int round = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 25; round > 0; round--) {
                String result;
                try {
                    result = part.call().toString();
                } catch (Exception refused) {
                    result = refused.toString();
                }
                if (arguments.length > 0) System.out.println(result.replace("\n", "\\n"));
                hash = 31 * hash + result.hashCode();
            }
            System.out.println(hash);
        }
    }
}
