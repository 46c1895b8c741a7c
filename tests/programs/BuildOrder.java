import java.util.*;

public class BuildOrder {
    static class CycleException extends RuntimeException {
        final List<String> cycle;

        CycleException(Collection<String> cycle) {
            this.cycle = new ArrayList<>(cycle);
        }

        @Override public String getMessage() { return String.join(" -> ", cycle); }
    }

    private enum Mark { VISITING, DONE }

    private final Map<String, Set<String>> needs = new LinkedHashMap<>();

    void rule(String line) {
        String[] sides = line.split(":", -1);
        Set<String> inputs = needs.computeIfAbsent(sides[0].trim(), k -> new LinkedHashSet<>());
        StringTokenizer tokens = new StringTokenizer(sides[1]);
        while (tokens.hasMoreTokens()) inputs.add(tokens.nextToken());
    }

    List<String> order(String goal) {
        var marks = new HashMap<String, Mark>();
        var path = new ArrayList<String>();
        var order = new ArrayList<String>();
        new Object() {
            void visit(String target) {
                Mark mark = marks.putIfAbsent(target, Mark.VISITING);
                if (mark == Mark.DONE) return;
                path.add(target);
                if (mark != null) throw new CycleException(path.subList(path.indexOf(target), path.size()));
                needs.getOrDefault(target, Set.of()).forEach(this::visit);
                path.remove(path.size() - 1);
                marks.replace(target, Mark.DONE);
                order.add(target);
            }
        }.visit(goal);
        return order;
    }

    List<Set<String>> stages(String goal) {
        Set<String> left = new TreeSet<>(order(goal));
        List<Set<String>> stages = new ArrayList<>();
        while (!left.isEmpty()) {
            Set<String> ready = new TreeSet<>(left);
            ready.removeIf(target -> !Collections.disjoint(needs.getOrDefault(target, Collections.emptySet()), left));
            left.removeAll(ready);
            stages.add(ready);
        }
        return stages;
    }

    public static void main(String[] args) {
        BuildOrder build = new BuildOrder();
        for (String line : """
                app: main.o util.o   net.o
                main.o: main.c util.h
                util.o: util.c util.h
                net.o: net.c config
                config:
                """.split("\n")) {
            build.rule(line);
        }
        System.out.println(build.order("app"));
        int number = 1;
        for (Set<String> stage : build.stages("app")) System.out.println("stage " + number++ + ": " + stage);
        build.rule("config: app");
        try {
            build.order("net.o");
        } catch (CycleException e) {
            System.out.println(e + " (" + (e.cycle.size() - 1) + " targets)");
        }
    }
}
