// What collections do when they are asked for what they cannot give, or are changed at a bad moment.
import java.util.*;
import java.util.stream.*;

public class Misuse {
    enum Hue { R, G, B }
    static ArrayList<Integer> list(Integer... items) { return new ArrayList<>(Arrays.asList(items)); }

    public static void main(String[] arguments) throws Exception {
        show(() -> List.of(1, 2, 3).indexOf(null));
        show(() -> List.of(1, null));
        show(() -> Arrays.asList(1, 2).subList(0, 3));
        show(() -> List.of(1, 2, 3).subList(2, 5));
        show(() -> new LinkedList<>(list(1)).subList(0, 3));
        show(() -> { new LinkedList<Integer>().add(2, 1); return 0; });
        show(() -> new LinkedList<Integer>().remove(0));
        show(() -> new LinkedList<Integer>().iterator().next());
        show(() -> new ArrayList<Integer>().remove(-1));
        show(() -> List.of(1, 2, 3).get(-1));
        show(() -> Collections.unmodifiableList(list(1)).get(5));
        show(() -> list(1, 2, 3).listIterator().previous());
        show(() -> { list(1, 2, 3).listIterator().set(1); return 0; });
        show(() -> list(1, 2, 3).subList(0, 2).iterator().next());
        show(() -> list(1, 2, 3).subList(0, 2).remove(2));
        show(() -> { list(1, 2, 3).subList(0, 2).add(3, 1); return 0; });
        show(() -> { Collections.swap(list(1), 0, 1); return 0; });
        show(() -> Collections.unmodifiableSet(new HashSet<>()).add(1));
        show(() -> { Collections.unmodifiableList(list()).clear(); return 0; });
        show(() -> { Collections.unmodifiableCollection(list()).clear(); return 0; });
        show(() -> Collections.unmodifiableList(list(1)).removeAll(List.of()));
        show(() -> Set.of(1).retainAll(Set.of(1)));
        show(() -> { Map.of().clear(); return 0; });
        show(() -> Collections.singletonList(1).set(0, 2));
        show(() -> Collections.singleton(1).remove(1));
        show(() -> Collections.emptyMap().put(1, 1));
        show(() -> Collections.emptySet().remove(1));
        show(() -> new TreeMap<Integer, Integer>().lastKey());
        show(() -> new TreeSet<Integer>().iterator().next());
        show(() -> new TreeSet<>(list(1, 2)).contains("a"));
        show(() -> new TreeMap<>(Map.of(1, 2)).subMap(2, 1));
        show(() -> new TreeMap<>(Map.of(1, 2)).keySet().add(2));
        show(() -> new TreeMap<>(Map.of(1, 2)).headMap(0).firstKey());
        show(() -> new EnumMap<Hue, Integer>(Hue.class).get(null));
        show(() -> { var m = new EnumMap<Hue, Integer>(Hue.class); for (Hue c : Hue.values()) m.put(c, 1); for (Hue c : m.keySet()) m.remove(c); return m; });
        show(() -> { var m = EnumSet.allOf(Hue.class); for (Hue c : m) m.remove(c); return m; });
        show(() -> EnumSet.allOf(Hue.class).equals(Set.of(Hue.R, Hue.G, Hue.B)) + " " + EnumSet.noneOf(Hue.class).contains(null));
        show(() -> { var q = new ArrayDeque<>(list(1, 2, 3)); for (int x : q) q.poll(); return q; });
        show(() -> { var q = new ArrayDeque<>(list(1, 2, 3)); for (int x : q) if (x == 1) q.remove(2); return q; });
        show(() -> { var q = new PriorityQueue<>(list(1, 2, 3)); for (int x : q) q.add(9); return q; });
        show(() -> { var q = new Stack<Integer>(); q.addAll(list(1, 2, 3)); for (int x : q) q.pop(); return q; });
        show(() -> { var m = new LinkedHashMap<Integer, Integer>(4, 1, true); m.put(1, 1); m.put(2, 2); for (int k : m.keySet()) m.get(k); return m; });
        show(() -> { var m = new HashMap<>(Map.of(1, 1, 2, 2)); m.forEach((k, v) -> m.remove(k)); return m; });
        show(() -> { var l = list(1, 2, 3); try { l.forEach(x -> l.remove(x)); } catch (ConcurrentModificationException e) { return l; } return 0; });
        show(() -> { var s = new HashSet<List<Integer>>(); var k = list(1); s.add(k); k.add(2); return s.contains(k) + " " + s.remove(k) + s; });
        show(() -> { var m = new HashMap<Object, Object>(); m.put(1, m); return m.toString(); });
        show(() -> { var s = new HashSet<>(list(1, 2, 3, 4)); s.removeAll(list(2)); s.retainAll(list(1, 4, 9)); return s; });
        show(() -> { var s = new TreeSet<>(String.CASE_INSENSITIVE_ORDER); s.addAll(List.of("a", "b")); s.removeAll(List.of("A")); s.removeAll(List.of("B", "C")); return s; });
        show(() -> { var m = new HashMap<Integer, Integer>(); for (int i = 0; i < 13; i++) m.computeIfAbsent(i * 9, k -> k); return m.keySet(); });
        show(() -> { var m = new HashMap<Integer, Integer>(); m.putAll(IntStream.range(0, 12).boxed().collect(Collectors.toMap(i -> i * 9, i -> i))); return m.keySet(); });
        show(() -> { var m = new HashMap<Integer, Integer>(0); m.put(3, 0); m.put(1, 0); m.put(8, 0); return m; });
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
