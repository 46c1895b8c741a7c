import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

// Distances, triangles and influence in a social graph kept in hash maps.
public class Graphs {
    static final class Dice {
        private long state;

        Dice(long seed) { state = seed; }

        int roll(int sides) {
            state = state * 48271 % 2147483647;
            return (int) (state % sides);
        }
    }

    static final class Graph<V> {
        private final List<V> vertices = new ArrayList<>();
        private final Map<V, Set<V>> edges = new HashMap<>();

        void add(V vertex) {
            vertices.add(vertex);
            edges.put(vertex, new HashSet<>());
        }

        void connect(V a, V b) {
            if (a.equals(b)) return;
            edges.get(a).add(b);
            edges.get(b).add(a);
        }

        long totalDistanceFrom(V start) {
            Map<V, Integer> distances = new HashMap<>();
            Deque<V> frontier = new ArrayDeque<>();
            distances.put(start, 0);
            frontier.add(start);
            long total = 0;
            while (!frontier.isEmpty()) {
                V vertex = frontier.poll();
                int distance = distances.get(vertex);
                total += distance;
                for (V neighbour : edges.get(vertex)) {
                    if (!distances.containsKey(neighbour)) {
                        distances.put(neighbour, distance + 1);
                        frontier.add(neighbour);
                    }
                }
            }
            return total;
        }

        int triangles() {
            int corners = 0;
            for (V vertex : vertices) {
                Set<V> near = edges.get(vertex);
                for (V neighbour : near) {
                    for (V further : edges.get(neighbour)) {
                        if (near.contains(further)) corners++;
                    }
                }
            }
            return corners / 6;
        }

        int greatestInfluence(int steps) {
            Map<V, Integer> influence = new HashMap<>();
            for (V vertex : vertices) influence.put(vertex, 10000);
            for (int step = 0; step < steps; step++) {
                Map<V, Integer> next = new HashMap<>();
                for (V vertex : vertices) {
                    Set<V> near = edges.get(vertex);
                    int share = influence.getOrDefault(vertex, 0) / (near.size() + 1);
                    for (V neighbour : near) next.put(neighbour, next.getOrDefault(neighbour, 1500) + share);
                }
                influence = next;
            }
            int greatest = 0;
            for (int value : influence.values()) greatest = Math.max(greatest, value);
            return greatest;
        }
    }

    static Graph<String> society(Dice dice, int size) {
        Graph<String> graph = new Graph<>();
        for (int i = 0; i < size; i++) graph.add("user" + i);
        for (int i = 0; i < size; i++) {
            String user = graph.vertices.get(i);
            for (int k = 0; k < 3; k++) graph.connect(user, graph.vertices.get((i + 1 + dice.roll(12)) % size));
            graph.connect(user, graph.vertices.get(dice.roll(size)));
        }
        return graph;
    }

    public static void main(String[] args) {
        double scale = args.length > 0 ? Double.parseDouble(args[0]) : 1;
        int rounds = (int) Math.ceil(30 * scale);
        Dice dice = new Dice(11);
        long distance = 0, triangles = 0, influence = 0;
        for (int round = 0; round < rounds; round++) {
            Graph<String> graph = society(dice, 3000);
            for (int i = 0; i < 12; i++) distance += graph.totalDistanceFrom("user" + dice.roll(3000));
            triangles += graph.triangles();
            influence += graph.greatestInfluence(8);
        }
        System.out.println("distance " + distance);
        System.out.println("triangles " + triangles);
        System.out.println("influence " + influence);
    }
}
