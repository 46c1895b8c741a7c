// Sorted maps, heaps and linked lists that change while they are walked.
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.function.*;
import java.util.stream.*;

public class Scheduling {
    record Job(int id, long due, String owner) implements Comparable<Job> {
        private static final Comparator<Job> ORDER = Comparator.comparingLong(Job::due).thenComparing(Job::owner, Comparator.nullsFirst(String::compareTo));
        @Override public int compareTo(Job other) { return ORDER.compare(this, other); }
    }

    static final class Intervals {
        final NavigableMap<Integer, Integer> spans = new TreeMap<>();

        void add(int from, int to) {
            Map.Entry<Integer, Integer> before = spans.floorEntry(from);
            if (before != null && before.getValue() >= from) from = before.getKey();
            for (Iterator<Integer> ends = spans.subMap(from, true, to, true).values().iterator(); ends.hasNext(); ends.remove()) to = Math.max(to, ends.next());
            spans.put(from, to);
        }
    }

    static <K, V extends Comparable<? super V>> Optional<K> busiest(Map<K, V> loads) {
        return loads.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
    }

    public static void main(String[] args) throws Exception {
        Random random = new Random(99);
        AtomicInteger ids = new AtomicInteger();
        String[] owners = {"ops", "web", null, "db"};
        List<Job> jobs = Stream.generate(() -> new Job(ids.incrementAndGet(), random.nextInt(20), owners[random.nextInt(owners.length)])).limit(40).toList();

        PriorityQueue<Job> waiting = new PriorityQueue<>(jobs);
        for (Iterator<Job> all = waiting.iterator(); all.hasNext();) if (all.next().id() % 3 == 0) all.remove();
        System.out.println(waiting.stream().map(Job::id).toList());
        System.out.println(Stream.generate(waiting::poll).takeWhile(Objects::nonNull).map(Job::id).toList());

        Intervals busy = new Intervals();
        jobs.stream().limit(14).forEach(job -> busy.add((int) job.due() * 5, (int) job.due() * 5 + job.id() % 9));
        System.out.println(busy.spans + " " + busy.spans.descendingMap().headMap(50) + busy.spans.navigableKeySet().pollFirst());

        Map<String, Long> loads = new HashMap<>();
        jobs.forEach(job -> loads.merge(job.owner(), job.due(), Long::sum));
        System.out.println(loads + " " + busiest(loads));

        ConcurrentMap<Long, AtomicLong> perDay = new ConcurrentHashMap<>();
        jobs.forEach(job -> perDay.computeIfAbsent(job.due() * 1_000_003, day -> new AtomicLong()).addAndGet(job.id()));
        for (Long day : perDay.keySet()) if (day % 2 == 0) perDay.remove(day);
        System.out.println(perDay);

        LinkedList<Integer> circle = IntStream.rangeClosed(1, 11).boxed().collect(Collectors.toCollection(LinkedList::new));
        ListIterator<Integer> at = circle.listIterator();
        StringBuilder order = new StringBuilder();
        for (int step = 1; circle.size() > 1; step++) {
            if (!at.hasNext()) at = circle.listIterator();
            int next = at.next();
            if (step % 3 == 0) {
                at.remove();
                order.append(next).append(' ');
            }
        }
        System.out.println(order.append(circle));

        Deque<Integer> window = new ArrayDeque<>();
        List<Long> peaks = new ArrayList<>();
        for (int i = 0; i < 12; i++) {
            while (!window.isEmpty() && jobs.get(window.peekLast()).due() <= jobs.get(i).due()) window.removeLast();
            window.offerLast(i);
            if (window.getFirst() <= i - 4) window.pop();
            peaks.add(jobs.get(window.element()).due());
        }
        System.out.println(peaks + " " + new TreeSet<>(jobs).size() + " " + Collections.min(jobs) + " " + new HashSet<>(jobs.subList(0, 4)).stream().map(Job::id).toList());

        List<Consumer<String>> listeners = new CopyOnWriteArrayList<>();
        listeners.add(new Consumer<>() {
            public void accept(String event) { System.out.println("once " + event + " " + listeners.remove(this)); }
        });
        listeners.add(System.out::println);
        for (String event : List.of("start", "stop")) listeners.forEach(listener -> listener.accept(event));

        Map<List<Integer>, Set<Integer>> grid = new HashMap<>();
        for (Job job : jobs) grid.computeIfAbsent(List.of(job.id() % 3, (int) job.due() % 2), key -> new HashSet<>()).add(job.id() * 17);
        System.out.println(grid);

        int[] comparisons = {0};
        List<Job> few = new ArrayList<>(jobs.subList(0, 20));
        few.sort((a, b) -> { comparisons[0]++; return a.compareTo(b); });
        System.out.println(comparisons[0] + " " + TimeUnit.MINUTES.toSeconds(few.get(19).due()));
    }
}
