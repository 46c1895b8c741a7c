// Type arguments flow between nested generic calls, lambdas and method references.
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class NestedInference {
    record Person(String name, int age, String city) { }
    record Pair<A, B>(A first, B second) {
        static <A, B> Pair<A, B> of(A a, B b) { return new Pair<>(a, b); }
        <C> Pair<A, C> mapSecond(Function<? super B, ? extends C> f) { return of(first, f.apply(second)); }
    }
    interface Parser<T> {
        Optional<Pair<T, String>> parse(String input);
        default <U> Parser<U> map(Function<T, U> f) { return s -> parse(s).map(p -> Pair.of(f.apply(p.first()), p.second())); }
        default <U> Parser<U> then(Function<T, Parser<U>> f) { return s -> parse(s).flatMap(p -> f.apply(p.first()).parse(p.second())); }
        static Parser<Character> any() { return s -> s.isEmpty() ? Optional.empty() : Optional.of(Pair.of(s.charAt(0), s.substring(1))); }
    }
    static <T> T id(T value) { return value; }
    static <T> T supply(Supplier<T> supplier) { return supplier.get(); }
    static <T, R> R apply(Function<T, R> f, T value) { return f.apply(value); }
    static <A, B, C> Function<A, Function<B, C>> curry(BiFunction<A, B, C> f) { return a -> b -> f.apply(a, b); }
    static <T extends Comparable<? super T>> T largest(Collection<? extends T> all) { return Collections.max(all); }
    static <E extends Enum<E>> String first(Class<E> type, E value) { return type.getSimpleName() + value.ordinal(); }
    static <T extends Number & Comparable<T>> double span(T a, T b) { return a.compareTo(b) * (a.doubleValue() - b.doubleValue()); }
    static <T> void swap(List<T> list) { list.add(list.remove(0)); }
    static <X extends Throwable> void sneak(Throwable t) throws X { throw (X) t; }
    static double sum(List<? extends Number> numbers) { double total = 0; for (Number n : numbers) total += n.doubleValue(); return total; }
    static String run(Runnable r) { r.run(); return "runnable"; }
    static String run(Supplier<?> s) { return "supplier " + s.get(); }
    static String measure(ToIntFunction<String> f) { return "int"; }
    static String measure(ToDoubleFunction<String> f) { return "double"; }
    enum Level { LOW, HIGH }

    public static void main(String[] args) {
        List<Person> people = List.of(new Person("Ann", 31, "Oslo"), new Person("Bo", 25, "Rome"), new Person("Cy", 31, "Oslo"));
        Map<String, Map<Integer, List<String>>> nested = people.stream().collect(Collectors.groupingBy(Person::city, TreeMap::new,
            Collectors.groupingBy(p -> p.age(), Collectors.mapping(Person::name, Collectors.toList()))));
        System.out.println(nested);
        System.out.println(people.stream().collect(Collectors.toMap(Person::city, p -> 1, Integer::sum, LinkedHashMap::new)).toString());
        System.out.println(people.stream().sorted(Comparator.comparing(Person::age, Comparator.reverseOrder()).thenComparing(Person::name)).map(Person::name).toList());
        var counts = people.stream().collect(Collectors.groupingBy(Person::city, Collectors.counting()));
        counts.entrySet().stream().sorted(Map.Entry.<String, Long>comparingByValue().reversed().thenComparing(Map.Entry.comparingByKey())).forEach(System.out::println);
        Set<String> names = people.stream().map(p -> p.name().toLowerCase()).collect(Collectors.toCollection(TreeSet::new));
        System.out.println(names + " " + people.stream().collect(Collectors.collectingAndThen(Collectors.toList(), List::size)));
        System.out.println(Stream.of(List.of(1, 2), List.<Integer>of(), List.of(3)).flatMap(List::stream).reduce(0, (a, b) -> a + b));
        System.out.println(Arrays.toString(Stream.of("b", "a").sorted(String::compareTo).toArray(String[]::new)));
        System.out.println(Stream.of("x", "yy").collect(StringBuilder::new, StringBuilder::append, StringBuilder::append).toString());
        System.out.println(Stream.iterate(new int[] {0, 1}, f -> new int[] {f[1], f[0] + f[1]}).limit(8).map(f -> f[0]).collect(Collectors.toList()));
        System.out.println(IntStream.range(0, 3).boxed().flatMap(i -> IntStream.range(0, i).mapToObj(j -> Pair.of(i, j))).collect(Collectors.toList()));
        System.out.println(people.stream().max(Comparator.comparingInt(p -> p.name().length())).map(Person::name).orElseThrow(() -> new IllegalStateException("none")));

        long widened = id(3);
        int product = id(2) * supply(() -> 21);
        System.out.println(widened + " " + product);
        System.out.println(supply(() -> 'c'));
        System.out.println(Math.max(id(1), id(2L)));
        Function<Integer, Function<Integer, Integer>> add = id(a -> b -> a + b);
        System.out.println(add.apply(1).apply(2) + " " + curry((String s, Integer n) -> s.repeat(n)).apply("ab").apply(2));
        String text = apply(n -> "#" + (n + 1), 4);
        System.out.println(text + largest(Arrays.asList(3, 9, 4)) + first(Level.class, Level.HIGH) + span(1, 4));
        System.out.println(Parser.any().then(a -> Parser.any().map(b -> "" + b + a)).parse("xyz").get().mapSecond(String::length));

        List<?> unknown = new ArrayList<>(List.of(1, "two", 3.0));
        swap(unknown);
        System.out.println(unknown + " " + sum(List.of(1, 2.5, 3L)));
        List<? super Integer> sink = new ArrayList<Number>();
        sink.add(1);
        Map<String, List<Integer>> lists = new HashMap<>();
        lists.computeIfAbsent("k", k -> new ArrayList<>()).add(7);
        lists.put("e", args.length > 0 ? new ArrayList<>() : Collections.emptyList());
        lists.merge("k", new LinkedList<>(Set.of(8)), (a, b) -> { a.addAll(b); return a; });
        System.out.println(lists + " " + lists.getOrDefault("z", List.of()).size());
        PriorityQueue<int[]> queue = new PriorityQueue<>((a, b) -> a[0] != b[0] ? a[0] - b[0] : b[1] - a[1]);
        queue.add(new int[] {2, 1});
        PriorityQueue<Map.Entry<String, Integer>> byValue = new PriorityQueue<>(Map.Entry.comparingByValue(Comparator.reverseOrder()));
        byValue.addAll(Map.of("a", 1, "b", 2).entrySet());
        System.out.println(queue.peek()[1] + " " + byValue.poll());
        Comparator<String> byLength = new Comparator<>() { public int compare(String a, String b) { return a.length() - b.length(); } };
        System.out.println(Collections.max(List.of("a", "ccc", "bb"), Comparator.nullsFirst(byLength)));
        List<Supplier<? extends Number>> suppliers = Arrays.asList(() -> 1, () -> 2.0);
        for (var supplier : suppliers) System.out.println(supplier.get().intValue());

        System.out.println(run(() -> System.out.print("")) + run(() -> 1) + run(() -> text.length()) + run(() -> { }) + run(() -> { throw0(); return 2; }));
        System.out.println(measure((String s) -> s.length()) + measure((String s) -> 0.5) + measure(String::length));
        List raw = new ArrayList();
        raw.add("raw");
        List<String> cooked = raw;
        Collections.sort(raw);
        List<String>[] buckets = new List[1];
        buckets[0] = cooked;
        System.out.println(buckets[0].get(0).length());
        try { NestedInference.<RuntimeException>sneak(new Exception("checked")); } catch (Exception e) { System.out.println(e.getMessage()); }
        Object chosen = switch (args.length) { case 0 -> 1; default -> 2.0; };
        var promoted = switch (args.length) { case 0 -> 1; default -> 2.0; };
        Runnable task = args.length == 0 ? () -> System.out.println(chosen + " " + promoted) : null;
        task.run();
    }
    static void throw0() { }
}
