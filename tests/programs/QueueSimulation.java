import java.util.*;

public class QueueSimulation {
    private record Event(double time, long serial, Runnable action) {}

    private final PriorityQueue<Event> agenda = new PriorityQueue<>((a, b) -> {
        int byTime = Double.compare(a.time, b.time);
        return byTime != 0 ? byTime : Long.compare(a.serial, b.serial);
    });
    private final Random random;
    private final Queue<Double> waiting = new ArrayDeque<>();
    private final Statistics waits = new Statistics();
    private double now;
    private long serial;
    private int freeTills, longestLine;

    static class Statistics {
        int count;
        double mean, squares, worst = Double.NEGATIVE_INFINITY;

        void add(double sample) {
            double delta = sample - mean;
            mean += delta / ++count;
            squares += delta * (sample - mean);
            worst = Math.max(worst, sample);
        }

        double deviation() { return Math.sqrt(squares / (count - 1)); }
    }

    QueueSimulation(int tills, long seed) {
        freeTills = tills;
        random = new Random(seed);
    }

    void after(double delay, Runnable action) { agenda.add(new Event(now + delay, serial++, action)); }

    void arrive() {
        waiting.add(now);
        longestLine = Math.max(longestLine, waiting.size());
        serve();
        if (now < 60) after(-Math.log(1 - random.nextDouble()), this::arrive);
    }

    void serve() {
        if (freeTills == 0 || waiting.isEmpty()) return;
        freeTills--;
        waits.add(now - waiting.remove());
        double duration = Math.max(0.2, 2 + random.nextGaussian() * 0.5) + (random.nextBoolean() ? random.nextFloat() : 0);
        after(duration, () -> {
            freeTills++;
            this.serve();
        });
    }

    public static void main(String[] args) {
        System.out.printf("%5s %6s %8s %8s %8s %4s%n", "tills", "served", "mean", "sd", "worst", "line");
        for (int tills = 1; tills <= 4; tills++) {
            var shop = new QueueSimulation(tills, 31337);
            shop.after(0, shop::arrive);
            while (shop.agenda.peek() != null) {
                Event event = shop.agenda.poll();
                shop.now = event.time();
                event.action().run();
            }
            Statistics s = shop.waits;
            System.out.printf("%5d %6d %8.3f %8.3f %+8.2f %4d%n", tills, s.count, s.mean, s.deviation(), s.worst, shop.longestLine);
        }
        System.out.println(new Statistics().deviation() + " " + new Statistics().worst);
    }
}
