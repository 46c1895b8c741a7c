import java.util.*;

public class BalancedTree<K, V> implements Iterable<Map.Entry<K, V>> {
    private static final class Node<K, V> {
        final K key;
        V value;
        Node<K, V> left, right;
        byte height = 1;

        Node(K key, V value) { this.key = key; this.value = value; }
    }

    private final Comparator<? super K> order;
    private Node<K, V> root;
    private int modifications;

    BalancedTree(Comparator<? super K> order) { this.order = Objects.requireNonNull(order, "order"); }

    static <K extends Comparable<K>, V> BalancedTree<K, V> natural() { return new BalancedTree<>(Comparator.naturalOrder()); }

    private static int height(Node<?, ?> node) { return node == null ? 0 : node.height; }

    private static <N extends Node<?, ?>> N measured(N node) {
        ((Node<?, ?>) node).height = (byte) (1 + Math.max(height(node.left), height(node.right)));
        return node;
    }

    private Node<K, V> rotate(Node<K, V> node, boolean leftwards) {
        Node<K, V> top = leftwards ? node.right : node.left;
        if (leftwards) { node.right = top.left; top.left = node; }
        else { node.left = top.right; top.right = node; }
        measured(node);
        return measured(top);
    }

    private Node<K, V> insert(Node<K, V> node, K key, V value) {
        if (node == null) return new Node<>(key, value);
        switch (Integer.signum(order.compare(key, node.key))) {
            case -1 -> node.left = insert(node.left, key, value);
            case 1 -> node.right = insert(node.right, key, value);
            default -> node.value = value;
        }
        int tilt = height(node.left) - height(node.right);
        if (tilt > 1 && height(node.left.left) < height(node.left.right)) node.left = rotate(node.left, true);
        if (tilt < -1 && height(node.right.right) < height(node.right.left)) node.right = rotate(node.right, false);
        return Math.abs(tilt) > 1 ? rotate(node, tilt < 0) : measured(node);
    }

    void put(K key, V value) {
        root = insert(root, key, value);
        modifications++;
    }

    @Override
    public Iterator<Map.Entry<K, V>> iterator() {
        return new Iterator<Map.Entry<K, V>>() {
            private final Deque<Node<K, V>> path = new ArrayDeque<>();
            private final int expected = modifications;

            { descend(root); }

            private void descend(Node<K, V> node) {
                for (; node != null; node = node.left) path.push(node);
            }

            public boolean hasNext() { return !path.isEmpty(); }

            public Map.Entry<K, V> next() {
                if (expected != BalancedTree.this.modifications) throw new ConcurrentModificationException();
                Node<K, V> node = path.pop();
                descend(node.right);
                return new AbstractMap.SimpleEntry<>(node.key, node.value);
            }
        };
    }

    public static void main(String[] args) {
        BalancedTree<Integer, Character> numbers = natural();
        for (int i = 0; i < 100; i++) numbers.put(i * 7 % 31, (char) ('a' + i % 26));
        System.out.println("height " + height(numbers.root));
        for (var entry : numbers) if (entry.getKey() % 5 == 0) System.out.print(entry + " ");
        System.out.println();
        var words = new BalancedTree<String, Integer>(String.CASE_INSENSITIVE_ORDER);
        for (String word : "pear Apple fig PEAR apple Date".split("\\s")) words.put(word, word.hashCode());
        words.forEach(System.out::println);
        try {
            for (Map.Entry<String, ? extends Number> entry : words) words.put(entry.getKey() + "s", 0);
        } catch (ConcurrentModificationException e) {
            System.out.println(e);
        }
        try {
            words.iterator().remove();
        } catch (UnsupportedOperationException e) {
            System.out.println(e.getMessage());
        }
    }
}
