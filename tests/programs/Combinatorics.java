import java.util.*;
import java.util.function.Consumer;

public class Combinatorics {
    static <T> void permute(List<T> items, int from, Consumer<? super List<T>> visitor) {
        if (from == items.size()) visitor.accept(items);
        for (int i = from; i < items.size(); i++) {
            Collections.swap(items, from, i);
            permute(items, from + 1, visitor);
            Collections.swap(items, from, i);
        }
    }

    static <T> Set<Set<T>> subsets(Collection<? extends T> items) {
        Set<Set<T>> result = new HashSet<>();
        result.add(new HashSet<>());
        for (T item : items) {
            for (Set<T> smaller : new ArrayList<>(result)) {
                Set<T> larger = new HashSet<>(smaller);
                larger.add(item);
                result.add(larger);
            }
        }
        return result;
    }

    static List<List<Object>> product(List<?>... axes) {
        if (axes.length == 0) return List.of(List.of());
        List<List<Object>> result = new ArrayList<>();
        for (List<Object> prefix : product(Arrays.copyOf(axes, axes.length - 1))) {
            for (var choice : axes[axes.length - 1]) {
                result.add(new ArrayList<>(prefix));
                result.get(result.size() - 1).add(choice);
            }
        }
        return result;
    }

    static Collection<List<String>> anagrams(String... words) {
        Map<String, List<String>> groups = new HashMap<>();
        for (String word : words) {
            char[] letters = word.toCharArray();
            Arrays.sort(letters);
            groups.computeIfAbsent(String.valueOf(letters), key -> new LinkedList<>()).add(word);
        }
        return groups.values();
    }

    static final Map<List<Integer>, Long> WAYS = new HashMap<>();

    static long partitions(int total, int largest) {
        if (total == 0) return 1;
        if (total < 0 || largest == 0) return 0;
        Long known = WAYS.get(List.of(total, largest));
        if (known == null) WAYS.put(Arrays.asList(total, largest), known = partitions(total - largest, largest) + partitions(total, largest - 1));
        return known;
    }

    public static void main(String[] args) {
        StringJoiner orders = new StringJoiner(" ");
        permute(Arrays.asList("a", "b", "c"), 0, order -> orders.add(String.join("", order)));
        System.out.println(orders);
        System.out.println(subsets(List.of(1, 20, 300)));
        System.out.println(product(List.of('S', 'L'), List.of(true, false), List.of(1.5)));
        System.out.println(anagrams("least", "stale", "notes", "onset", "tales", "stone", "plum"));
        System.out.println(partitions(25, 25) + " from " + WAYS.size());

        Integer[] weights = {12, 7, 150, 7, 150, 3};
        Integer[] ranks = {0, 1, 2, 3, 4, 5};
        Arrays.sort(ranks, (i, j) -> weights[j] - weights[i]);
        System.out.println(Arrays.toString(ranks) + " " + (weights[1] == weights[3]) + " " + (weights[2] == weights[4]) + " " + weights[2].equals(weights[4]));
        weights[0]++;
        weights[5] *= weights[0];
        Set<Integer> common = new TreeSet<>(Arrays.asList(weights));
        common.retainAll(Set.of(13, 39, 40));
        System.out.println(common);
    }
}
