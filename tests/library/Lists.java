// Lists, queues, `Arrays` and `Collections`.
import java.util.*;

public class Lists {
    static ArrayList<Integer> list(Integer... items) { return new ArrayList<>(Arrays.asList(items)); }

    public static void main(String[] arguments) throws Exception {
        show(() -> list(1, 2).get(2));
        show(() -> list().get(-1));
        show(() -> list(1).set(1, 0));
        show(() -> list(1).remove(5));
        show(() -> { list(1).add(3, 0); return 0; });
        show(() -> list(1).addAll(2, list()));
        show(() -> list(1, 2).subList(1, 3));
        show(() -> list(1, 2).subList(2, 1));
        show(() -> list(1, 2, 3).subList(1, 2).get(1));
        show(() -> list(1).listIterator(2));
        show(() -> list().iterator().next());
        show(() -> { list(1).iterator().remove(); return 0; });
        show(() -> { var items = list(1, 2, 3); for (int item : items) items.remove((Integer) item); return items; });
        show(() -> { var items = list(1, 2, 3); for (int item : items) if (item == 2) items.remove((Integer) item); return items; });
        show(() -> { var items = list(1, 2, 3); items.forEach(items::add); return items; });
        show(() -> { var items = list(1, 2, 3, 4); var part = items.subList(1, 3); items.add(5); return part.size(); });
        show(() -> { var items = list(5, 4, 3, 2, 1); items.subList(1, 4).sort(null); items.subList(0, 1).clear(); Collections.reverse(items.subList(2, 4)); return items; });
        show(() -> { var items = list(1, 2, 3); var at = items.listIterator(); at.next(); at.add(9); at.next(); at.set(7); at.previous(); at.remove(); return items + " " + at.nextIndex(); });
        show(() -> { var items = list(1, 2, 3, 2); items.retainAll(Set.of(2, 3)); items.replaceAll(n -> n * n); return items + " " + items.lastIndexOf(4) + " " + items.hashCode(); });
        show(() -> { List<Object> items = new ArrayList<>(); items.add(items); return items.toString(); });
        show(() -> list(1, 2).toArray(new Integer[] {9, 9, 9, 9}));
        show(() -> list(1, 2).toArray(Integer[]::new));
        show(() -> list(1, 2).equals(new LinkedList<>(List.of(1, 2))) + " " + List.of(1).equals(Set.of(1)));
        show(() -> new ArrayList<>(-1));
        show(() -> List.of(1, 2, 3).get(3));
        show(() -> List.of(1, 2).get(2));
        show(() -> List.of(1).get(1));
        show(() -> List.of().get(0));
        show(() -> List.of(1).add(2));
        show(() -> List.of(1).remove((Integer) 5));
        show(() -> List.of(1, 2, 3).contains(null));
        show(() -> List.of(1, 2, 3).subList(0, 2).set(0, 1));
        show(() -> { List.of(2, 1).sort(null); return 0; });
        show(() -> { Collections.sort(Collections.unmodifiableList(list(2, 1))); return 0; });
        show(() -> { var at = List.of(1).iterator(); at.next(); at.remove(); return 0; });
        show(() -> Arrays.asList(1, 2).add(3));
        show(() -> Arrays.asList(1, 2).remove(0));
        show(() -> Arrays.asList(1, 2).get(2));
        show(() -> Arrays.asList(1, 2).removeIf(n -> n == 1));
        show(() -> { Integer[] items = {2, 1}; Arrays.asList(items).sort(null); return items; });
        show(() -> Collections.emptyList().get(0));
        show(() -> Collections.singletonList(1).get(1));
        show(() -> Collections.nCopies(2, "a").get(2));
        show(() -> Collections.nCopies(-1, "a"));
        show(() -> Collections.emptyList().add(1));
        show(() -> { Collections.emptyList().clear(); Collections.sort(Collections.singletonList(1)); Collections.sort(Collections.<Integer>emptyList()); return 0; });
        show(() -> Collections.max(list()));
        show(() -> Collections.binarySearch(list(1, 3, 5), 4) + " " + Collections.frequency(list(1, 1, null), 1) + " " + Collections.min(list(3, 1, 2), Collections.reverseOrder()));
        show(() -> { var items = list(1, 2, 3, 4, 5); Collections.rotate(items, -2); Collections.swap(items, 0, 4); return items; });
        show(() -> { Collections.copy(list(1), list(1, 2)); return 0; });

        show(() -> new LinkedList<>().getFirst());
        show(() -> new LinkedList<>().pop());
        show(() -> new LinkedList<>(list(1)).get(1));
        show(() -> new LinkedList<>().peekLast());
        show(() -> { var items = new LinkedList<>(list(1, 2, 1, 3)); items.removeLastOccurrence(1); items.add(1, 8); items.push(0); items.removeIf(n -> n == 3); items.sort(Comparator.reverseOrder()); return items; });
        show(() -> { var items = new LinkedList<>(list(1, 2)); for (int item : items) items.add(item); return 0; });
        show(() -> new ArrayDeque<>().pop());
        show(() -> new ArrayDeque<>().element());
        show(() -> new ArrayDeque<>().offer(null));
        show(() -> { var ring = new ArrayDeque<Integer>(2); for (int i = 0; i < 20; i++) { ring.addFirst(i); ring.addLast(-i); if (i % 3 == 0) ring.pollFirst(); } ring.remove(5); ring.removeIf(n -> n < -3); return ring; });
        show(() -> { var seen = new ArrayList<Integer>(); new ArrayDeque<>(list(1, 2, 3)).descendingIterator().forEachRemaining(seen::add); return seen; });
        show(() -> new Stack<>().pop());
        show(() -> new Stack<>().get(0));
        show(() -> new Vector<>().firstElement());
        show(() -> new Vector<>().elementAt(2));
        show(() -> { var stack = new Stack<Integer>(); stack.push(1); stack.push(2); return stack + " " + stack.search(1) + " " + stack.peek(); });
        show(() -> new PriorityQueue<>(list(5, 3, 8, 1, 9, 2, 7)));
        show(() -> { var heap = new PriorityQueue<Integer>(Comparator.reverseOrder()); heap.addAll(list(5, 3, 8, 1, 9, 2, 7)); heap.remove(8); heap.poll(); heap.removeIf(n -> n == 2); return heap; });
        show(() -> { var heap = new PriorityQueue<String>(Comparator.comparing(String::length)); Collections.addAll(heap, "aa", "b", "cc", "d", "ee", "f"); var order = ""; while (!heap.isEmpty()) order += heap.poll(); return order; });
        show(() -> new PriorityQueue<>().remove());
        show(() -> new PriorityQueue<>().add(new Object()));
        show(() -> new PriorityQueue<>(0));

        show(() -> Arrays.copyOfRange(new int[] {1, 2, 3}, 2, 5));
        show(() -> Arrays.copyOfRange(new int[] {1, 2, 3}, 4, 5));
        show(() -> Arrays.copyOfRange(new int[] {1, 2, 3}, 2, 1));
        show(() -> Arrays.copyOfRange(new String[] {"a"}, -1, 1));
        show(() -> Arrays.copyOf(new long[1], -1));
        show(() -> { Arrays.fill(new int[2], 1, 3, 0); return 0; });
        show(() -> { Arrays.sort(new int[2], 2, 1); return 0; });
        show(() -> { double[] items = {0.0, Double.NaN, -0.0, -1}; Arrays.sort(items); return items; });
        show(() -> { float[] items = {2, 1}; short[] shorts = {3, -3}; Arrays.sort(items); Arrays.sort(shorts); return new Object[] {items, shorts}; });
        show(() -> { Arrays.sort(new Object[] {1, "a"}); return 0; });
        show(() -> { String[] items = {"b", "A", "a", "B"}; Arrays.sort(items, 0, 4, String.CASE_INSENSITIVE_ORDER); return items; });
        show(() -> Arrays.binarySearch(new int[] {1, 3, 3, 3, 9}, 3) + " " + Arrays.binarySearch(new char[] {'a', 'c'}, 0, 2, 'b') + " " + Arrays.binarySearch(new String[] {"c", "a"}, "a", Comparator.reverseOrder()));
        show(() -> Arrays.compare(new int[] {1, 2}, new int[] {1, 2, 3, 4}) + " " + Arrays.mismatch(new byte[] {1}, new byte[] {2}) + " " + Arrays.equals(new int[] {1, 2}, 0, 1, new int[] {0, 1}, 1, 2) + " " + Arrays.compare(new String[] {"a"}, new String[] {"c"}));
        show(() -> Arrays.hashCode(new double[] {1.5}) + " " + Arrays.hashCode(new boolean[] {true}) + " " + Arrays.deepHashCode(new int[][] {{1}, {2}}) + " " + Objects.hash(1, "a", null));
        show(() -> Arrays.stream(new int[] {1, 2, 3}, 1, 4).sum());
        show(() -> { System.arraycopy(new int[2], 1, new int[5], 0, 2); return 0; });
        show(() -> { System.arraycopy(new String[2], 0, new String[1], 0, 2); return 0; });
        show(() -> { System.arraycopy(new int[2], 0, new int[2], 0, -1); return 0; });
        show(() -> { System.arraycopy(new int[2], 0, new long[2], 0, 1); return 0; });
        show(() -> { var bits = new BitSet(); bits.set(3, 70); bits.clear(5, 68); bits.flip(0); return bits + " " + bits.cardinality() + " " + bits.size() + " " + bits.get(2, 69) + bits.hashCode(); });
        show(() -> new BitSet().get(-1));
        show(() -> { long[] items = new long[150]; Arrays.fill(items, 3, 140, 7); return Arrays.stream(items).sum() + " " + items[2] + items[3] + items[139] + items[140]; });
        show(() -> { var items = new LinkedList<>(list(1, 2, 3, 4, 5, 6)); var part = items.subList(1, 6).subList(0, 4); var at = part.listIterator(1); at.next(); at.remove(); at.add(9); at.previous(); at.set(7); part.removeIf(n -> n == 4); return items + " " + part + part.lastIndexOf(2); });
        show(() -> { var items = new Vector<>(list(1, 2, 3, 4)); items.subList(0, 3).removeIf(n -> n == 1); items.removeIf(n -> n == 3); return items; });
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
