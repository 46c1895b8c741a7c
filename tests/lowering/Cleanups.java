// Every way out of a try runs its cleanup once, also where cleanups hold further ones.
public class Cleanups {
    static StringBuilder log = new StringBuilder();

    record Resource(String name, boolean fails) implements AutoCloseable {
        public void close() {
            log.append(" close " + name);
            if (fails) throw new IllegalStateException(name);
        }
    }

    final int chosen;

    Cleanups(boolean early) {
        try (Resource resource = new Resource("r", false)) {
            if (early) { chosen = 1; return; }
        }
        chosen = 2;
    }

    static int nested(int way) {
        int assigned;
        outer:
        for (int round = 0; ; round++) {
            try {
                if (round == 0 && way == 0) continue;
                if (way == 1) return 10;
                if (way == 2) throw new ArithmeticException();
                assigned = 20 + round;
                break outer;
            } finally {
                try {
                    try { if (way == 1) return 11; } finally { if (way == 1) throw new Error(); }
                } catch (Error ignored) {
                    log.append(" dropped");
                } finally {
                    log.append(" round" + round);
                }
            }
        }
        return assigned;
    }

    static int kept() {
        int value = 1;
        try { return value; } finally { value = 2; }
    }

    static int overridden() {
        while (true) {
            try { return 1; } finally { break; }
        }
        return 2;
    }

    static void show(Object result) {
        System.out.println(result + ":" + log);
        log.setLength(0);
    }

    public static void main(String[] args) {
        for (int way = 0; way < 4; way++) {
            try { show(nested(way)); } catch (ArithmeticException | Error e) { show(e); }
        }
        show(kept() + " " + overridden());
        show(new Cleanups(true).chosen + " " + new Cleanups(false).chosen);
        try (Resource a = new Resource("a", true); Resource none = null; Resource b = new Resource("b", true)) {
            throw new UnsupportedOperationException("body");
        } catch (RuntimeException e) {
            for (Throwable suppressed : e.getSuppressed()) log.append(" suppressed " + suppressed.getMessage());
            show(e.getMessage());
        } finally {
            Runnable last = () -> show("last");
            last.run();
        }
    }
}
