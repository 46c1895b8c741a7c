// Collections that a program builds on the library's abstract classes.
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class CustomCollections {
    static final class Range extends AbstractList<Integer> implements RandomAccess {
        private final int from, to;
        Range(int from, int to) { this.from = from; this.to = to; }
        @Override public Integer get(int index) { return from + Objects.checkIndex(index, size()); }
        @Override public int size() { return to - from; }
    }

    static class Bag<E> extends AbstractCollection<E> {
        private final Map<E, Integer> counts = new LinkedHashMap<>();
        @Override public boolean add(E element) { counts.merge(element, 1, Integer::sum); return true; }
        @Override public int size() { return counts.values().stream().mapToInt(Integer::intValue).sum(); }
        @Override public Iterator<E> iterator() {
            return counts.entrySet().stream().flatMap(e -> Collections.nCopies(e.getValue(), e.getKey()).stream()).iterator();
        }
    }

    static class PairMap<K, V> extends AbstractMap<K, V> {
        private final List<Entry<K, V>> pairs = new ArrayList<>();
        @Override public V put(K key, V value) {
            for (Entry<K, V> pair : pairs) if (pair.getKey().equals(key)) return pair.setValue(value);
            pairs.add(new SimpleEntry<>(key, value));
            return null;
        }
        @Override public Set<Entry<K, V>> entrySet() {
            return new AbstractSet<>() {
                @Override public Iterator<Entry<K, V>> iterator() { return pairs.iterator(); }
                @Override public int size() { return pairs.size(); }
            };
        }
    }

    static class CountingSet<E> extends HashSet<E> {
        int added;
        @Override public boolean add(E element) { added++; return super.add(element); }
        @Override public boolean addAll(Collection<? extends E> all) { added += all.size(); return super.addAll(all); }
    }

    static class CountingList<E> extends ArrayList<E> {
        int added;
        @Override public boolean add(E element) { added++; return super.add(element); }
        int changes() { return modCount; }
    }

    static class DefaultMap<K, V> extends HashMap<K, V> {
        private final Supplier<? extends V> fallback;
        DefaultMap(Supplier<? extends V> fallback) { this.fallback = fallback; }
        @SuppressWarnings("unchecked")
        @Override public V get(Object key) { return computeIfAbsent((K) key, k -> fallback.get()); }
    }

    static class LoudTree extends TreeMap<String, Integer> {
        @Override public Integer put(String key, Integer value) { System.out.println("put " + key); return super.put(key, value); }
    }

    static class Recent<E> extends AbstractQueue<E> {
        private final Deque<E> items = new ArrayDeque<>();
        @Override public boolean offer(E element) { return items.size() < 2 && items.offer(element); }
        @Override public E poll() { return items.poll(); }
        @Override public E peek() { return items.peek(); }
        @Override public int size() { return items.size(); }
        @Override public Iterator<E> iterator() { return items.iterator(); }
    }

    record Reversed(String text) implements CharSequence {
        public int length() { return text.length(); }
        public char charAt(int index) { return text.charAt(length() - 1 - index); }
        public CharSequence subSequence(int from, int to) { return toString().substring(from, to); }
        @Override public String toString() { return new StringBuilder(this).toString(); }
    }

    static <T extends Comparable<? super T>> List<T> top(Iterable<? extends T> source, int count) {
        PriorityQueue<T> best = new PriorityQueue<>();
        for (T item : source) {
            best.add(item);
            if (best.size() > count) best.remove();
        }
        return best.stream().sorted(Collections.reverseOrder()).collect(Collectors.toCollection(LinkedList::new));
    }

    static void attempt(Runnable action) {
        try {
            action.run();
        } catch (RuntimeException refused) {
            System.out.println(refused);
        }
    }

    public static void main(String[] args) {
        List<Integer> range = new Range(3, 9);
        System.out.println(range + " " + range.subList(1, 3) + range.indexOf(7) + range.equals(List.of(3, 4, 5, 6, 7, 8)) + top(range, 2));
        attempt(() -> range.add(1));
        attempt(() -> range.get(6));
        attempt(() -> Collections.reverse(range));

        Bag<Character> letters = new Bag<>();
        "mississippi".chars().forEach(c -> letters.add((char) c));
        System.out.println(letters + " " + letters.containsAll(Set.of('m', 'p')) + new TreeSet<>(letters));
        attempt(letters::clear);

        Map<String, Integer> pairs = new PairMap<>();
        for (String word : "b a c a".split(" ")) pairs.compute(word, (k, v) -> v == null ? 1 : v + 1);
        pairs.keySet().remove("c");
        System.out.println(pairs + " " + pairs.values() + Map.of("a", 2, "b", 1).equals(pairs) + pairs.hashCode());

        CountingSet<String> set = new CountingSet<>();
        set.addAll(List.of("x", "y", "z"));
        CountingList<String> list = new CountingList<>();
        list.addAll(set);
        Collections.addAll(list, "w");
        list.sort(null);
        System.out.println(set.added + " " + list.added + " " + list.changes() + " " + list.clone().getClass().getSimpleName() + " " + set.clone().getClass().getSimpleName());

        DefaultMap<Integer, List<String>> byLength = new DefaultMap<>(ArrayList::new);
        Stream.of("to", "be", "or", "not").forEach(word -> byLength.get(word.length()).add(word));
        System.out.println(byLength + " " + byLength.getOrDefault(9, null) + byLength.containsKey(9) + byLength.clone().getClass().getSimpleName());

        LoudTree tree = new LoudTree();
        tree.put("a", 1);
        tree.merge("b", 1, Integer::sum);
        tree.putAll(Map.of("c", 3));
        tree.computeIfAbsent("d", String::length);
        tree.putIfAbsent("e", 5);
        System.out.println(tree);

        Queue<String> recent = new Recent<>();
        attempt(() -> recent.addAll(List.of("1", "2", "3")));
        System.out.println(recent.remove() + recent.element() + recent);

        CharSequence reversed = new Reversed("live");
        System.out.println(reversed + " " + "evil".contentEquals(reversed) + String.join("+", reversed, reversed) + reversed.chars().max().getAsInt());

        Iterable<Long> powers = () -> Stream.iterate(1L, n -> n * 3).limit(5).iterator();
        System.out.println(StreamSupport.stream(powers.spliterator(), false).map(String::valueOf).collect(Collectors.joining(" < ")));

        Spliterator<Integer> countdown = new Spliterators.AbstractSpliterator<>(3, Spliterator.ORDERED) {
            int next = 3;
            @Override public boolean tryAdvance(Consumer<? super Integer> action) {
                if (next == 0) return false;
                action.accept(next--);
                return true;
            }
        };
        System.out.println(StreamSupport.stream(countdown, false).toList());
    }
}
