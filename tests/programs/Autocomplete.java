import java.util.*;
import java.util.function.BiConsumer;

public class Autocomplete {
    static class Trie<V> extends AbstractMap<String, V> {
        private final SortedMap<Character, Trie<V>> children = new TreeMap<>();
        private V value;

        @Override public V put(String key, V newValue) {
            Trie<V> node = this;
            for (char c : key.toCharArray()) node = node.children.computeIfAbsent(c, unused -> new Trie<>());
            V old = node.value;
            node.value = newValue;
            return old;
        }

        Optional<Trie<V>> below(String prefix) {
            return prefix.isEmpty() ? Optional.of(this) : Optional.ofNullable(children.get(prefix.charAt(0))).flatMap(child -> child.below(prefix.substring(1)));
        }

        private void walk(StringBuilder path, BiConsumer<? super String, ? super V> visitor) {
            if (value != null) visitor.accept(path.toString(), value);
            children.forEach((c, child) -> {
                child.walk(path.append(c), visitor);
                path.setLength(path.length() - 1);
            });
        }

        @Override public Set<Entry<String, V>> entrySet() {
            Set<Entry<String, V>> entries = new LinkedHashSet<>();
            walk(new StringBuilder(), (key, found) -> entries.add(Map.entry(key, found)));
            return entries;
        }
    }

    static <T> List<T> best(Iterable<? extends T> items, int count, Comparator<? super T> order) {
        PriorityQueue<T> heap = new PriorityQueue<>(count + 1, order);
        for (T item : items) {
            heap.offer(item);
            if (heap.size() > count) heap.poll();
        }
        List<T> result = new ArrayList<>(heap);
        result.sort(Collections.reverseOrder(order));
        return result;
    }

    public static void main(String[] args) {
        Trie<Integer> searches = new Trie<>();
        for (String word : "car cart car carbon care cat car care dog do cart care care".split(" ")) {
            searches.merge(word, 1, Integer::sum);
        }
        System.out.println(searches + " size " + searches.size());
        System.out.println(searches.containsKey("ca") + " " + searches.containsValue(4) + " " + searches.equals(new HashMap<>(searches)));
        for (String prefix : List.of("car", "d", "x")) {
            List<String> shown = new ArrayList<>();
            searches.below(prefix).ifPresent(node -> {
                for (var entry : best(node.entrySet(), 3, Map.Entry.comparingByValue())) {
                    shown.add(prefix + entry.getKey() + " x" + entry.getValue());
                }
            });
            System.out.println(prefix + ": " + shown);
        }
    }
}
