import java.util.*;
import java.util.function.Function;

public class LruCache {
    interface Cache<K, V> {
        V get(K key);
        void put(K key, V value);
        Collection<K> keys();

        default V fetch(K key, Function<? super K, ? extends V> loader) {
            V value = get(key);
            if (value == null) put(key, value = loader.apply(key));
            return value;
        }
    }

    static class Linked<K, V> implements Cache<K, V> {
        private class Node {
            K key;
            V value;
            Node previous = this, next = this;

            void unlink() {
                previous.next = next;
                next.previous = previous;
            }

            void append() {
                previous = head.previous;
                next = head;
                previous.next = head.previous = this;
            }
        }

        private final Node head = new Node();
        private final Map<K, Node> index = new HashMap<>();
        private final int capacity;

        Linked(int capacity) { this.capacity = capacity; }

        public V get(K key) {
            Node node = index.get(key);
            if (node == null) return null;
            node.unlink();
            node.append();
            return node.value;
        }

        public void put(K key, V value) {
            Node node = index.computeIfAbsent(key, k -> new Node());
            node.key = key;
            node.value = value;
            node.unlink();
            node.append();
            if (index.size() > capacity) index.remove(head.next.key).unlink();
        }

        public Collection<K> keys() {
            List<K> keys = new ArrayList<>();
            for (Node node = head.next; node != head; node = node.next) keys.add(node.key);
            return keys;
        }
    }

    static <K, V> Cache<K, V> library(final int capacity) {
        Map<K, V> map = new LinkedHashMap<K, V>(16, 0.75f, true) {
            @Override
            protected boolean removeEldestEntry(Map.Entry<K, V> eldest) { return size() > capacity; }
        };
        return new Cache<>() {
            public V get(K key) { return map.get(key); }
            public void put(K key, V value) { map.put(key, value); }
            public Collection<K> keys() { return map.keySet(); }
        };
    }

    public static void main(String[] args) {
        List<Cache<Integer, String>> caches = List.of(new Linked<>(4), library(4));
        for (var cache : caches) {
            Random random = new Random(2024);
            int[] misses = {0};
            for (int i = 1; i <= 60; i++) {
                cache.fetch(random.nextInt(7), key -> {
                    misses[0]++;
                    return Integer.toBinaryString(key);
                });
                if (i % 20 == 0) System.out.println(i + ": " + cache.keys() + " misses=" + misses[0]);
            }
        }
    }
}
