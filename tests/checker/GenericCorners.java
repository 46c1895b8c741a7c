import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class GenericCorners {
    static void say(Object text) { System.out.println(text); }
    record Person(String name, int age, String city, List<String> tags) {}
    sealed interface Result<T> {
        record Ok<T>(T value) implements Result<T> {}
        record Bad<T>(String why) implements Result<T> {}
        default <U> Result<U> then(Function<? super T, ? extends Result<U>> next) {
            return this instanceof Ok<T> ok ? next.apply(ok.value()) : new Bad<>(((Bad<T>) this).why());
        }
    }
    record Pair<A, B>(A first, B second) {
        static <A, B> Pair<A, B> of(A a, B b) { return new Pair<>(a, b); }
        <C> Pair<A, C> map(Function<? super B, ? extends C> f) { return of(first, f.apply(second)); }
    }
    interface Parser<T> {
        Optional<Pair<T, String>> parse(String input);
        default <U> Parser<U> bind(Function<T, Parser<U>> f) { return s -> parse(s).flatMap(p -> f.apply(p.first()).parse(p.second())); }
        default <U> Parser<U> map(Function<T, U> f) { return bind(x -> pure(f.apply(x))); }
        default Parser<T> or(Parser<T> other) { return s -> parse(s).or(() -> other.parse(s)); }
        default Parser<List<T>> many() { return this.<List<T>>bind(x -> many().map(rest -> Stream.concat(Stream.of(x), rest.stream()).toList())).or(pure(List.of())); }
        static <T> Parser<T> pure(T value) { return s -> Optional.of(Pair.of(value, s)); }
        static Parser<Character> when(Predicate<Character> p) { return s -> s.isEmpty() || !p.test(s.charAt(0)) ? Optional.empty() : Optional.of(new Pair<>(s.charAt(0), s.substring(1))); }
    }
    static abstract class Builder<B extends Builder<B>> { String text = ""; abstract B self(); B add(String s) { text += s; return self(); } }
    static class Loud extends Builder<Loud> { Loud self() { return this; } Loud shout() { return add("!"); } }
    static class Tree<K extends Comparable<? super K>, V> implements Iterable<Map.Entry<K, V>> {
        class Node { K key; V value; Node left; Node(K k, V v) { key = k; value = v; } }
        Node root;
        void put(K k, V v) { Node n = new Node(k, v); n.left = root; root = n; }
        public Iterator<Map.Entry<K, V>> iterator() {
            return new Iterator<>() {
                Node at = root;
                public boolean hasNext() { return at != null; }
                public Map.Entry<K, V> next() { try { return new AbstractMap.SimpleEntry<>(at.key, at.value); } finally { at = at.left; } }
            };
        }
    }
    static void reverse(List<?> list) { swap(list); }
    static <T> void swap(List<T> list) { list.set(0, list.set(list.size() - 1, list.get(0))); }
    static <T extends Number & Comparable<T>> T largest(Collection<? extends T> all) { return all.stream().map(x -> (T) x).reduce((a, b) -> a.compareTo(b) > 0 ? a : b).orElseThrow(); }
    static <E extends Enum<E>> String names(Class<E> type, E one) { return Enum.valueOf(type, one.name()) + "" + EnumSet.allOf(type); }
    static <X extends Throwable> void sneak(Throwable t) throws X { throw (X) t; }
    static <T, R> Function<T, R> memo(BiFunction<Function<T, R>, T, R> body) {
        Map<T, R> seen = new HashMap<>();
        return new Function<>() { public R apply(T t) { R r = seen.get(t); if (r == null) seen.put(t, r = body.apply(this, t)); return r; } };
    }
    enum Colour { RED, GREEN }

    public static void main(String[] args) {
        var people = List.of(new Person("Al", 30, "X", List.of("a", "b")), new Person("Bo", 20, "Y", List.of()), new Person("Cy", 30, "X", Arrays.asList("b")));
        Map<String, Map<Boolean, List<String>>> nested = people.stream().collect(Collectors.groupingBy(Person::city, TreeMap::new, Collectors.partitioningBy(p -> p.age() > 25, Collectors.mapping(Person::name, Collectors.toList()))));
        say(nested);
        say(people.stream().flatMap(p -> p.tags().stream().map(t -> Map.entry(t, p))).collect(Collectors.groupingBy(Map.Entry::getKey, Collectors.collectingAndThen(Collectors.mapping(e -> e.getValue().age(), Collectors.toSet()), Set::size))));
        say(people.stream().collect(Collectors.groupingBy(Person::age, Collectors.counting())).entrySet().stream().sorted(Map.Entry.<Integer, Long>comparingByValue().reversed().thenComparing(Map.Entry.comparingByKey())).collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, (a, b) -> a, LinkedHashMap::new)));
        say(people.stream().sorted(Comparator.comparing(Person::city, Comparator.nullsFirst(Comparator.reverseOrder())).thenComparingInt(p -> -p.age()).thenComparing(Person::name, String.CASE_INSENSITIVE_ORDER).thenComparing(p -> p.tags().size())).map(Person::name).collect(Collectors.joining()));
        say(people.stream().collect(Collectors.toMap(Person::city, Function.identity(), BinaryOperator.maxBy(Comparator.comparing(Person::name)))).get("X").name());
        say(people.stream().collect(Collectors.teeing(Collectors.summingInt(Person::age), Collectors.counting(), (sum, n) -> sum / n)));
        say(people.stream().map(Person::name).collect(StringBuilder::new, StringBuilder::append, StringBuilder::append));
        say(people.stream().map(Person::tags).<List<String>>collect(ArrayList::new, List::addAll, List::addAll));
        say(Stream.iterate(new int[] {0, 1}, f -> new int[] {f[1], f[0] + f[1]}).limit(6).map(f -> f[0]).reduce(0, Integer::sum));
        say(Stream.<Function<Integer, Integer>>of(x -> x + 1, x -> x * 2).reduce(Function.identity(), Function::andThen).apply(3));
        say(IntStream.range(0, 3).mapToObj(i -> new ArrayList<>(Collections.nCopies(i, i))).collect(Collectors.toCollection(ArrayDeque::new)).peekLast().get(0) + 1);
        say(Arrays.deepToString(Stream.of("1 2", "3").map(s -> Arrays.stream(s.split(" ")).mapToInt(Integer::parseInt).toArray()).toArray(int[][]::new)));
        PriorityQueue<Map.Entry<String, Integer>> queue = new PriorityQueue<>((a, b) -> b.getValue() - a.getValue());
        PriorityQueue<long[]> longs = new PriorityQueue<>(Comparator.<long[]>comparingLong(a -> a[0]).thenComparingLong(a -> a[1]));
        Map<Integer, Map<String, Set<Integer>>> deep = new TreeMap<>(Collections.reverseOrder());
        deep.computeIfAbsent(1, k -> new HashMap<>()).computeIfAbsent("k", k -> new TreeSet<>(Comparator.comparing(n -> -n))).addAll(List.of(1, 2));
        say(deep);
        Map<String, BinaryOperator<Double>> operators = Map.of("+", Double::sum, "^", Math::pow, "-", (a, b) -> a - b);
        Map<String, Supplier<? extends Collection<String>>> makers = Map.ofEntries(Map.entry("l", ArrayList::new), Map.entry("s", () -> new TreeSet<>()));
        say(operators.get("^").apply(2.0, 3.0) + "" + makers.get("s").get());
        Result<Integer> result = new Result.Ok<>("12").then(s -> s.isEmpty() ? new Result.Bad<>("empty") : new Result.Ok<>(Integer.parseInt(s))).then(n -> new Result.Ok<>(n.hashCode() + 1));
        say(result + "" + Pair.of(1, "a").map(String::length).map(n -> List.of(n, 2.5)).second().get(1).intValue());
        say(Parser.when(Character::isDigit).map(c -> c - '0').many().parse("12x"));
        say(new Loud().add("a").shout().add("b").text);
        Builder<?> unknown = new Loud();
        say(unknown.add("x").add("y").text);
        Tree<String, List<? extends Number>> tree = new Tree<>();
        tree.put("a", List.of(1, 2.0));
        for (var entry : tree) for (var n : entry.getValue()) say(entry.getKey().length() + n.doubleValue());
        Tree<String, List<? extends Number>>.Node node = tree.new Node("b", Collections.emptyList());
        List<Integer> list = Arrays.asList(1, 2, 3);
        reverse(list);
        say(list + node.key + largest(list) + names(Colour.class, Colour.RED) + Collections.max(people, Comparator.comparing(Person::age)).name());
        try { GenericCorners.<RuntimeException>sneak(new Exception("sneaked")); } catch (Exception e) { say(e.getMessage()); }
        Function<Integer, Long> fibonacci = memo((self, n) -> n < 2 ? n : self.apply(n - 1) + self.apply(n - 2));
        say(fibonacci.apply(60));
        List<Integer>[] buckets = new List[2];
        Arrays.setAll(buckets, i -> new ArrayList<>(List.of(i)));
        long total = Optional.of(buckets).map(b -> b[1]).map(b -> b.get(0)).orElseGet(() -> 0);
        List<? super Integer> sink = new ArrayList<Number>(List.of(1.5));
        sink.add(2);
        Comparator<? super String> order = Comparator.naturalOrder();
        Optional<? extends CharSequence> maybe = Optional.of("abc");
        say(total + "" + sink + order.compare("a", "b") + maybe.map(CharSequence::length).filter(n -> n > 1).map(Object::toString).orElse("none"));
        say(Stream.of(1, "a", 2.0).filter(Number.class::isInstance).map(Number.class::cast).mapToDouble(Number::doubleValue).sum());
        List unchecked = new ArrayList(List.of("b", "a"));
        Collections.sort(unchecked);
        Object first = Collections.max(unchecked);
        say(first + "" + new HashSet<>(unchecked).size() + Objects.requireNonNullElse(null, 5) * 2);
    }
}
