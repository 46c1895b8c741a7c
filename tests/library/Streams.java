// Streams, collectors, optionals and comparators.
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class Streams {
    record Person(String name, String city, int age, double pay) {}
    static Stream<Person> people() {
        return Stream.of(new Person("Ann", "Oslo", 31, 0.1), new Person("Bo", "Lima", 25, 0.2), new Person("Cy", "Oslo", 25, 0.3), new Person("Di", "Pune", 47, 1e9));
    }

    public static void main(String[] arguments) throws Exception {
        show(() -> people().collect(Collectors.groupingBy(Person::city, Collectors.mapping(Person::name, Collectors.joining("+", "<", ">")))));
        show(() -> people().collect(Collectors.groupingBy(Person::age, TreeMap::new, Collectors.summingDouble(Person::pay))));
        show(() -> people().collect(Collectors.partitioningBy(p -> p.age() > 99, Collectors.counting())));
        show(() -> people().collect(Collectors.toMap(Person::city, Person::age)));
        show(() -> people().collect(Collectors.toMap(Person::city, Person::age, Math::max, LinkedHashMap::new)));
        show(() -> people().collect(Collectors.toUnmodifiableMap(Person::age, Person::name)));
        show(() -> people().collect(Collectors.groupingBy(p -> null)));
        show(() -> people().collect(Collectors.summarizingDouble(Person::pay)));
        show(() -> people().collect(Collectors.teeing(Collectors.minBy(Comparator.comparing(Person::age)), Collectors.averagingInt(Person::age), (a, b) -> a.get().name() + b)));
        show(() -> people().max(Comparator.comparing(Person::city)).map(Person::name));
        show(() -> people().sorted(Comparator.comparingInt(Person::age).reversed().thenComparing(Person::name, Comparator.reverseOrder())).map(Person::name).toList());
        show(() -> people().sorted().toList());
        show(() -> people().mapToInt(Person::age).summaryStatistics());
        show(() -> IntStream.empty().summaryStatistics() + " " + DoubleStream.empty().summaryStatistics() + IntStream.empty().average());
        show(() -> DoubleStream.generate(() -> 0.1).limit(10).sum() + " " + DoubleStream.of(0.1, 0.2, 0.3).average() + DoubleStream.of(1 / 0.0, 1).sum());
        show(() -> { var once = people(); once.count(); return once.count(); });
        show(() -> { var once = people(); once.map(p -> p); return once.filter(p -> true); });
        show(() -> { var log = new ArrayList<String>(); Stream.of(1, 2, 3, 4).peek(n -> log.add("p" + n)).filter(n -> n % 2 == 0).map(n -> log.add("m" + n)).findFirst(); return log; });
        show(() -> { var log = new ArrayList<Integer>(); Stream.of(1, 2, 3).peek(log::add).count(); return log; });
        show(() -> { var log = new ArrayList<Integer>(); Stream.of(3, 1, 2).peek(log::add).sorted().limit(2).forEach(log::add); return log; });
        show(() -> { var log = new ArrayList<Integer>(); Stream.iterate(1, n -> n + 1).peek(log::add).limit(3).forEach(n -> {}); return log; });
        show(() -> Stream.of(1, 2).flatMap(n -> Stream.iterate(n, k -> k + 1)).limit(3).toList());
        show(() -> { var items = new ArrayList<>(List.of(1, 2)); var stream = items.stream(); items.add(3); return stream.toList(); });
        show(() -> { var items = new ArrayList<>(List.of(1, 2)); items.stream().forEach(items::add); return items; });
        show(() -> Stream.of(1, null).toList().contains(null));
        show(() -> Stream.of(1).toList().add(1));
        show(() -> Stream.of(1).limit(-1));
        show(() -> Stream.iterate(1, n -> n < 99, n -> n * 3).dropWhile(n -> n < 5).skip(1).reduce(0, Integer::sum));
        show(() -> Stream.of("a", "bb").reduce(0, (n, s) -> n + s.length(), Integer::sum));
        show(() -> Stream.concat(Stream.of(1), Stream.ofNullable(null)).<Integer>mapMulti((n, out) -> { out.accept(n); out.accept(n); }).toArray(Integer[]::new));
        show(() -> IntStream.rangeClosed(Integer.MAX_VALUE - 1, Integer.MAX_VALUE).asLongStream().sum());
        show(() -> IntStream.range(0, 5).parallel().map(n -> 4 - n).distinct().sorted().mapToObj(Integer::toString).collect(Collectors.joining()));
        show(() -> LongStream.rangeClosed(1, 20).reduce(1, (a, b) -> a * b));
        show(() -> IntStream.empty().max().getAsInt());
        show(() -> IntStream.of(1, 2).iterator().nextInt());
        show(() -> Stream.of("a", "b").collect(Collector.of(StringBuilder::new, StringBuilder::append, StringBuilder::append, StringBuilder::toString)));
        show(() -> Stream.of("b", "a", "b").collect(Collectors.collectingAndThen(Collectors.toCollection(TreeSet::new), List::copyOf)));
        show(() -> Stream.of("a", "b", "a").collect(Collectors.groupingBy(Function.identity(), Collectors.counting())).entrySet().stream().sorted(Map.Entry.<String, Long>comparingByValue().reversed()).toList());

        show(() -> Optional.empty().get());
        show(() -> Optional.empty().orElseThrow());
        show(() -> Optional.of(1).map(n -> null).or(() -> Optional.of(2)) + " " + OptionalDouble.of(1) + OptionalLong.empty());
        show(() -> Optional.empty().orElseThrow(() -> new IllegalStateException("none")));
        show(() -> Objects.requireNonNull(null, "name"));
        show(() -> Objects.requireNonNull(null));
        show(() -> Objects.requireNonNullElse(null, null));
        show(() -> Objects.checkIndex(3, 3));
        show(() -> Objects.checkFromToIndex(2, 1, 3));
        show(() -> Stream.of("b", null, "a").sorted(Comparator.nullsLast(Comparator.<String>naturalOrder()).reversed()).toList());
        show(() -> Predicate.not(String::isBlank).and(Predicate.isEqual("a")).test("a") + " " + BinaryOperator.<Integer>maxBy(Comparator.naturalOrder()).apply(1, 2));

        show(() -> Stream.of(1, 2, 3).toList().get(5));
        show(() -> Stream.of(1, 2).toList().get(5));
        show(() -> IntStream.range(0, 30).mapToObj(i -> "k" + i * i).collect(Collectors.toSet()));
        show(() -> IntStream.range(0, 30).mapToObj(i -> i * 1.5).collect(Collectors.groupingBy(d -> d % 7, Collectors.averagingDouble(d -> d))));
        show(() -> Stream.of(1, 2).collect(Collectors.toMap(k -> k, k -> null)) == null);
        show(() -> Stream.of((Object) null).findFirst());
        show(() -> Stream.of(1, 2, 3).peek(System.out::print).skip(1).limit(1).toList());
        show(() -> Stream.of(1, 2, 3).peek(System.out::print).flatMap(x -> Stream.of(x, x)).anyMatch(x -> x == 2));
        show(() -> Stream.of(1, 2, 3).peek(System.out::print).limit(0).toList());
        show(() -> Stream.of(3, 1, 2).peek(System.out::print).sorted().count());
        show(() -> IntStream.iterate(1, i -> i * 2).peek(System.out::print).takeWhile(i -> i < 8).sum());
        show(() -> IntStream.of(Integer.MAX_VALUE, 1).sum() + " " + IntStream.of(Integer.MAX_VALUE, 1).average());
        show(() -> "abc".chars().mapToObj(c -> (char) c).map(String::valueOf).collect(Collectors.joining()));
        show(() -> "Hello".chars().boxed().sorted(Comparator.reverseOrder()).map(Object::toString).toList());
        show(() -> Optional.of(1).equals(Optional.of(1)) + " " + Optional.empty() + Optional.of("a").hashCode());
        show(() -> Comparator.comparing(String::length).reversed().compare("a", "bb") + " " + Comparator.<String>reverseOrder().compare("a", "d") + " " + Collections.reverseOrder(null).compare(1, 2));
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
