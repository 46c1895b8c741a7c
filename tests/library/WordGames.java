// Strings, characters and bits, as puzzles use them.
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class WordGames {
    static final String TEXT = "Listen, silent night: the thing is enlisted. A stale tale; at least steal no tinsel!";

    static String sorted(String word) {
        char[] letters = word.toCharArray();
        Arrays.sort(letters);
        return String.valueOf(letters);
    }

    static String wrap(String text, int width) {
        StringJoiner lines = new StringJoiner("|\n|", "|", "|");
        StringBuilder line = new StringBuilder();
        for (String word : text.split("\\s+")) {
            if (line.length() + word.length() > width) {
                lines.add(String.format("%-" + width + "s", line.deleteCharAt(line.length() - 1)));
                line.setLength(0);
            }
            line.append(word).append(' ');
        }
        return lines.add(line.toString().stripTrailing()).toString();
    }

    static <T> Stream<List<T>> windows(List<T> items, int size) {
        return IntStream.rangeClosed(0, items.size() - size).mapToObj(i -> items.subList(i, i + size));
    }

    static <A, R> Function<A, R> memoized(BiFunction<Function<A, R>, A, R> step) {
        Map<A, R> known = new HashMap<>();
        return new Function<>() {
            @Override public R apply(A argument) {
                R result = known.get(argument);
                if (result == null) known.put(argument, result = step.apply(this, argument));
                return result;
            }
        };
    }

    public static void main(String[] args) {
        List<String> words = Arrays.asList(TEXT.toLowerCase().replaceAll("[^a-z ]", "").split(" "));
        words.stream().collect(Collectors.groupingBy(WordGames::sorted)).values().stream().filter(group -> group.size() > 1).forEach(System.out::println);
        System.out.println(wrap(TEXT, 24));

        Map<Character, Long> counts = TEXT.chars().filter(Character::isLetter).mapToObj(c -> Character.toLowerCase((char) c))
            .collect(Collectors.groupingBy(c -> c, LinkedHashMap::new, Collectors.counting()));
        counts.entrySet().stream().sorted(Collections.reverseOrder(Map.Entry.comparingByValue())).limit(3)
            .forEach(e -> System.out.printf("%c %-14s%5.1f%%%n", e.getKey(), "*".repeat(e.getValue().intValue()), 100.0 * e.getValue() / TEXT.length()));

        int mask = words.get(0).chars().map(c -> 1 << c - 'a').reduce(0, (a, b) -> a | b);
        System.out.println(String.format("%26s", Integer.toBinaryString(mask)).replace(' ', '0') + " " + Integer.bitCount(mask) + " " + BitSet.valueOf(new long[] {mask}));

        IntUnaryOperator rotate = c -> Character.isLetter(c) ? (c & 0x60) + 1 + Math.floorMod((c & 0x1F) - 1 + 13, 26) : c;
        System.out.println(TEXT.substring(0, 20).chars().map(rotate).collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append));
        System.out.println("aaabccdddd".replaceAll("(.)\\1+", "$1*") + " " + "parseHTTPHeader".replaceAll("(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_").toLowerCase());
        System.out.println(windows(words, 2).max(Comparator.comparingInt(pair -> String.join("", pair).length())).orElseGet(List::of));

        UnaryOperator<String> capital = s -> s.isEmpty() ? s : Character.toTitleCase(s.charAt(0)) + s.substring(1);
        Function<String, String> all = Stream.<Function<String, String>>of(String::trim, capital, s -> s + ".").reduce(Function.identity(), Function::andThen);
        System.out.println(all.apply("  done "));

        Set<String> known = new HashSet<>(words);
        Function<String, Integer> splits = memoized((self, rest) -> rest.isEmpty() ? 1
            : IntStream.rangeClosed(1, rest.length()).filter(n -> known.contains(rest.substring(0, n))).map(n -> self.apply(rest.substring(n))).sum());
        System.out.println(splits.apply("atalenoatinsel") + " " + known);

        String[] shuffled = words.toArray(String[]::new);
        Collections.shuffle(Arrays.asList(shuffled), new Random(2024));
        Arrays.sort(shuffled, Comparator.comparing(String::length, Comparator.reverseOrder()));
        System.out.println(Arrays.toString(shuffled));
        System.out.println(java.text.MessageFormat.format("{0} words, {1} letters, ''{2}'' first", words.size(), 1234 * counts.size(), words.get(0)));
    }
}
