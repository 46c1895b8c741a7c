import java.util.*;
import java.util.stream.*;

public class NumberStreams {
    static boolean isPrime(int n) {
        return n > 1 && IntStream.rangeClosed(2, (int) Math.sqrt(n)).noneMatch(d -> n % d == 0);
    }

    static int digitSum(long n) {
        return String.valueOf(n).chars().map(c -> c - '0').sum();
    }

    static Stream<int[]> triples(int limit) {
        return IntStream.rangeClosed(1, limit).boxed().flatMap(a ->
            IntStream.rangeClosed(a, limit)
                .filter(b -> Math.hypot(a, b) % 1 == 0)
                .mapToObj(b -> new int[] {a, b, (int) Math.hypot(a, b)}));
    }

    static <T> Stream<List<T>> windows(List<T> items, int size) {
        return IntStream.range(0, items.size() - size + 1).mapToObj(i -> items.subList(i, i + size));
    }

    public static void main(String[] args) {
        List<Integer> primes = IntStream.iterate(2, n -> n + 1).filter(NumberStreams::isPrime).limit(12).boxed().collect(Collectors.toList());
        System.out.println(primes);
        System.out.println(windows(primes, 2).filter(pair -> pair.get(1) - pair.get(0) == 2).toList());

        long factorial = LongStream.rangeClosed(1, 20).reduce(1, (a, b) -> a * b);
        System.out.println(factorial + " " + digitSum(factorial));

        System.out.println(Stream.iterate(new long[] {0, 1}, f -> new long[] {f[1], f[0] + f[1]})
            .map(f -> f[0])
            .takeWhile(f -> f < 200)
            .skip(2)
            .map(String::valueOf)
            .collect(Collectors.joining(" ")));

        triples(15).map(Arrays::toString).forEach(System.out::println);

        int[] scores = {72, 95, 61, 95, 88, 40};
        System.out.println(Arrays.stream(scores).average().orElse(Double.NaN));
        System.out.println(Arrays.stream(scores).max().getAsInt() + " " + IntStream.empty().min().isPresent());
        System.out.println(Arrays.toString(Arrays.stream(scores).distinct().sorted().toArray()));
        System.out.println(DoubleStream.of(0.1, 0.2, 0.3).map(x -> x * 2).sum());

        List<String> trace = new ArrayList<>();
        Optional<String> first = Stream.of("ash", "birch", "cedar", "elm")
            .peek(trace::add)
            .filter(tree -> tree.length() > 3)
            .map(String::toUpperCase)
            .findFirst();
        System.out.println(first + " after " + trace);

        Map<Character, Long> letters = "mississippi".chars()
            .mapToObj(c -> (char) c)
            .collect(Collectors.groupingBy(c -> c, LinkedHashMap::new, Collectors.counting()));
        System.out.println(letters);
        System.out.println(Stream.concat(Stream.of(1, 2), Stream.generate(() -> 7).limit(2))
            .collect(StringBuilder::new, StringBuilder::append, StringBuilder::append).reverse());
    }
}
