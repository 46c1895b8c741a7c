import java.util.*;

public class RoutePlanner {
    record Edge<N>(N to, double cost) {}

    record Route<N>(List<N> stops, double cost) {
        Route {
            stops = List.copyOf(stops);
        }
    }

    static class Network<N extends Comparable<? super N>> {
        private final Map<N, List<Edge<N>>> adjacency = new TreeMap<>();

        Network<N> road(N a, N b, double cost) {
            adjacency.computeIfAbsent(a, k -> new ArrayList<>()).add(new Edge<>(b, cost));
            adjacency.computeIfAbsent(b, k -> new ArrayList<>()).add(new Edge<>(a, cost));
            return this;
        }

        Optional<Route<N>> shortest(N from, N to) {
            Map<N, Double> best = new HashMap<>(Map.of(from, 0.0));
            Map<N, N> previous = new HashMap<>();
            PriorityQueue<Edge<N>> open = new PriorityQueue<>(Comparator.<Edge<N>>comparingDouble(Edge::cost).thenComparing(Edge::to));
            open.add(new Edge<>(from, 0));
            while (!open.isEmpty()) {
                var current = open.poll();
                if (current.to().equals(to)) {
                    LinkedList<N> stops = new LinkedList<>();
                    for (N at = to; at != null; at = previous.get(at)) stops.addFirst(at);
                    return Optional.of(new Route<>(stops, current.cost()));
                }
                for (var edge : adjacency.getOrDefault(current.to(), Collections.emptyList())) {
                    double cost = current.cost() + edge.cost();
                    if (cost < best.getOrDefault(edge.to(), Double.POSITIVE_INFINITY)) {
                        best.put(edge.to(), cost);
                        previous.put(edge.to(), current.to());
                        open.add(new Edge<>(edge.to(), cost));
                    }
                }
            }
            return Optional.empty();
        }

        double spanningCost() {
            record Link<T>(T a, T b, double cost) {}
            class Forest {
                final Map<N, N> parent = new HashMap<>();

                N root(N node) {
                    N up = parent.getOrDefault(node, node);
                    return up.equals(node) ? node : root(up);
                }
            }
            List<Link<N>> links = new ArrayList<>();
            adjacency.forEach((node, edges) -> edges.forEach(edge -> {
                if (node.compareTo(edge.to) < 0) links.add(new Link<>(node, edge.to, edge.cost));
            }));
            links.sort(Comparator.comparingDouble(link -> link.cost));
            Forest forest = new Forest();
            double total = 0;
            for (Link<N> link : links) {
                N a = forest.root(link.a()), b = forest.root(link.b());
                if (!a.equals(b)) {
                    forest.parent.put(a, b);
                    total += link.cost();
                }
            }
            return total;
        }
    }

    public static void main(String[] args) {
        var network = new Network<String>()
            .road("Mill", "Ford", 7).road("Mill", "Abbey", 9.5).road("Mill", "Quay", 14)
            .road("Ford", "Abbey", 1.25).road("Ford", "Tor", 15).road("Abbey", "Tor", 11)
            .road("Abbey", "Quay", 2).road("Tor", "Heath", 6).road("Quay", "Heath", 9)
            .road("Isle", "Skerry", 3);
        for (String goal : List.of("Heath", "Tor", "Mill", "Isle")) {
            System.out.println(network.shortest("Mill", goal)
                .map(route -> String.join(" > ", route.stops()) + " (" + route.cost() + " km)")
                .orElse("no road to " + goal));
        }
        network.shortest("Isle", "Skerry").ifPresentOrElse(System.out::println, () -> System.out.println("none"));
        System.out.println(network.spanningCost());
    }
}
