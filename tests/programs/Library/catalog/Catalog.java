package catalog;

import java.util.*;

public class Catalog<T extends Item> implements Iterable<T> {
    private final Set<T> items = new TreeSet<>(Comparator.comparing(Item::title).thenComparing(item -> item.number));

    public void add(T item) { items.add(item); }

    public Optional<T> search(String word) {
        for (T item : this) if (item.title().toLowerCase().contains(word.toLowerCase())) return Optional.of(item);
        return Optional.empty();
    }

    @Override public Iterator<T> iterator() { return items.iterator(); }
}
