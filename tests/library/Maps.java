// Maps and sets: their order, their views and their refusals.
import java.util.*;
import java.util.concurrent.*;
import java.util.stream.*;

public class Maps {
    enum Suit { CLUBS, DIAMONDS, HEARTS, SPADES }
    record Point(int x, int y) {}
    static <M extends Map<String, Integer>> M filled(M map) {
        for (String word : "the quick brown fox jumps over a lazy dog and runs far away from here".split(" ")) map.put(word, word.length());
        return map;
    }
    static TreeSet<Integer> tens() { return new TreeSet<>(List.of(10, 20, 30, 40, 50)); }

    public static void main(String[] arguments) throws Exception {
        show(() -> filled(new HashMap<>()));
        show(() -> filled(new HashMap<>(2)));
        show(() -> filled(new HashMap<>(100, 0.5f)));
        show(() -> filled(new Hashtable<>()));
        show(() -> filled(new ConcurrentHashMap<>()));
        show(() -> new HashMap<>(filled(new TreeMap<>())));
        show(() -> new HashSet<>(filled(new LinkedHashMap<>()).keySet()));
        show(() -> { var map = new HashMap<String, Integer>(); for (String key : filled(new TreeMap<>()).keySet()) map.merge(key, 1, Integer::sum); return map.keySet(); });
        show(() -> new HashSet<>(List.of(new Point(1, 2), new Point(0, 0), new Point(-1, 5), new Point(3, 3))));
        show(() -> new HashSet<>(Arrays.asList(1.5, -1L, 'c', null, true, 1 << 20, "s", List.of(1))));
        show(() -> { var set = new HashSet<Integer>(); for (int i = 0; i < 40; i++) set.add(i * 37 % 41 * 1024); set.remove(2048); return set; });
        show(() -> { var map = filled(new HashMap<>()); map.values().removeIf(n -> n > 3); map.keySet().remove("a"); map.replaceAll((k, v) -> v * 2); map.entrySet().iterator().next().setValue(0); return map + " " + map.hashCode(); });
        show(() -> { var map = filled(new HashMap<>()); for (String key : map.keySet()) map.remove(key); return 0; });
        show(() -> { var map = new HashMap<Integer, Integer>(); return map.computeIfAbsent(1, k -> map.computeIfAbsent(2, j -> 3)); });
        show(() -> { var map = filled(new HashMap<>()); return Arrays.asList(map.compute("a", (k, v) -> null), map.merge("dog", 1, (a, b) -> null), map.putIfAbsent("fox", 0), map.replace("none", 1), map.replace("fox", 3, 4), map.remove("the", 9), map.size()); });
        show(() -> new HashMap<>().keySet().add(1));
        show(() -> new HashMap<>().keySet().iterator().next());
        show(() -> new HashMap<>(-1));
        show(() -> { var map = filled(new HashMap<>()); return map.entrySet().contains(Map.entry("fox", 3)) + " " + map.equals(filled(new TreeMap<>())) + " " + map.values().contains(9); });
        show(() -> { var cache = new LinkedHashMap<Integer, Integer>(4, 0.75f, true) { protected boolean removeEldestEntry(Map.Entry<Integer, Integer> eldest) { return size() > 3; } }; for (int key : new int[] {1, 2, 3, 1, 4, 3, 5}) cache.merge(key, 1, Integer::sum); cache.getOrDefault(4, 0); return cache; });
        show(() -> { var set = new LinkedHashSet<>(List.of(3, 1, 2)); set.add(3); set.remove(1); set.add(1); return set; });
        show(() -> Map.of(1, 2).put(1, 3));
        show(() -> Map.of(1, 2, 1, 3));
        show(() -> Set.of(1, 2, 3, 1));
        show(() -> Map.of(1, 2).entrySet().iterator().next().setValue(1));
        show(() -> Map.entry(1, 2).setValue(1));
        show(() -> Collections.unmodifiableMap(filled(new HashMap<>())).keySet().remove("a"));
        show(() -> Collections.unmodifiableMap(filled(new HashMap<>())).computeIfAbsent("a", k -> 1));
        show(() -> Collections.emptyMap().getOrDefault(null, 1) + " " + Collections.singletonMap(1, null) + Collections.singleton(2));
        show(() -> new AbstractMap.SimpleEntry<>(1, "a").equals(Map.entry(1, "a")) + " " + Map.entry(1, "a").hashCode());

        show(() -> new TreeMap<>().firstKey());
        show(() -> new TreeMap<>().firstEntry());
        show(() -> new TreeSet<>().add(new Object()));
        show(() -> new TreeSet<>().add(new Point(1, 2)));
        show(() -> new TreeSet<>().last());
        show(() -> tens().subSet(20, true, 40, true).descendingSet() + " " + tens().headSet(30) + tens().tailSet(30, false) + tens().floor(25) + tens().higher(50));
        show(() -> tens().subSet(40, 20));
        show(() -> tens().headSet(30).add(35));
        show(() -> tens().headSet(30).tailSet(40));
        show(() -> { var set = tens(); set.subSet(15, 45).clear(); set.descendingSet().add(5); return set + " " + set.descendingSet().higher(10); });
        show(() -> { var map = filled(new TreeMap<>(Comparator.comparing(String::length))); return map + " " + map.descendingMap().firstEntry() + map.pollLastEntry(); });
        show(() -> filled(new TreeMap<>()).firstEntry().setValue(1));
        show(() -> { var map = filled(new TreeMap<>()); map.tailMap("f").entrySet().removeIf(e -> e.getValue() < 5); map.computeIfAbsent("z", String::length); map.merge("a", 5, Integer::sum); map.compute("and", (k, v) -> null); return map; });
        show(() -> { var map = filled(new TreeMap<>()); for (var entry : map.entrySet()) map.put(entry.getKey() + "x", 0); return 0; });
        show(() -> { var map = new TreeMap<String, Integer>(String.CASE_INSENSITIVE_ORDER); map.put("a", 1); map.put("A", 2); return map + " " + new TreeMap<>(map).containsKey("A"); });
        show(() -> EnumSet.complementOf(EnumSet.of(Suit.HEARTS)) + " " + EnumSet.range(Suit.DIAMONDS, Suit.SPADES) + EnumSet.copyOf(List.of(Suit.SPADES, Suit.CLUBS)));
        show(() -> EnumSet.range(Suit.SPADES, Suit.CLUBS));
        show(() -> EnumSet.copyOf(new ArrayList<Suit>()));
        show(() -> { var map = new EnumMap<Suit, Integer>(Suit.class); map.put(Suit.SPADES, 1); map.merge(Suit.CLUBS, 2, Integer::sum); map.put(Suit.HEARTS, null); return map + " " + map.values() + new EnumMap<>(map).size(); });
        show(() -> Suit.valueOf("clubs"));
        show(() -> { var map = new IdentityHashMap<String, Integer>(); map.put(new String("a"), 1); map.put(new String("a"), 2); return map.size(); });
        show(() -> { var table = filled(new Hashtable<>(3)); table.remove("fox"); table.values().removeIf(n -> n == 5); var seen = new ArrayList<String>(); table.forEach((k, v) -> seen.add(k)); return table + " " + seen + Collections.list(table.keys()); });
        show(() -> { var counts = new TreeMap<Integer, Integer>(); for (int key : new int[] {2, 1, 2, 3, 2}) counts.merge(key, 1, (a, b) -> a == 2 ? null : a + b); return counts; });
        show(() -> Collections.unmodifiableNavigableSet(tens()).descendingSet().pollFirst());
        show(() -> Collections.unmodifiableNavigableMap(filled(new TreeMap<>())).headMap("g", true).descendingKeySet());
        show(() -> { var map = filled(new LinkedHashMap<>()); var twin = (Map<?, ?>) map.clone(); twin.keySet().retainAll(Set.of("the", "a")); return twin + " " + map.size() + filled(new HashMap<>(256)).clone() + new LinkedHashSet<>(List.of(2, 1)).clone() + tens().clone(); });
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
