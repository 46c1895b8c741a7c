// Mixins.cz in plain Java: each mixin is a decorator that delegates to the signal it wraps.
public class Mixins {
    abstract static class Signal {
        abstract int next();
    }

    static class Noise extends Signal {
        private int state;
        Noise(int seed) { state = seed; }
        int next() { return state = (state * 75 + 74) % 65537; }
    }

    static class Ramp extends Signal {
        private int level;
        int next() { return level = (level + 97) % 60000; }
    }

    static class Clipped extends Signal {
        private final Signal source;
        private int clips;
        Clipped(Signal source) { this.source = source; }
        int clips() { return clips; }

        int next() {
            int value = source.next();
            if (value <= 50000) return value;
            clips++;
            return 50000;
        }
    }

    static class Smoothed extends Signal {
        private final Signal source;
        private int average;
        Smoothed(Signal source) { this.source = source; }
        int next() { return average = (3 * average + source.next()) / 4; }
    }

    static class Metered extends Signal {
        private final Signal source;
        private int peak;
        Metered(Signal source) { this.source = source; }
        int peak() { return peak; }

        int next() {
            int value = source.next();
            if (value > peak) peak = value;
            return value;
        }
    }

    public static void main(String[] args) {
        double scale = args.length > 0 ? Double.parseDouble(args[0]) : 1;
        int rounds = (int) Math.ceil(5000000 * scale);
        Clipped limiter = new Clipped(new Noise(1));
        Metered microphone = new Metered(new Smoothed(limiter));
        Clipped thermometer = new Clipped(new Smoothed(new Ramp()));
        Signal[] signals = {microphone, thermometer, new Clipped(new Noise(2)), new Smoothed(new Ramp())};
        long total = 0;
        for (int round = 0; round < rounds; round++) {
            for (Signal signal : signals) total += signal.next();
        }
        System.out.println("total " + total);
        System.out.println("peak " + microphone.peak());
        System.out.println("clips " + (limiter.clips() + thermometer.clips()));
    }
}
