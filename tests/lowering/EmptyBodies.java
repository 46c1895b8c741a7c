// A body with no code leaves jumps next to each other, which the assembler takes back.
public class EmptyBodies {
    static int steps;

    static void fail() { throw new IllegalStateException(); }

    static int swallowed(int zero) {
        try { zero = 1 / zero; } catch (ArithmeticException ignored) { }
        zero += 5;
        try { fail(); } catch (IllegalArgumentException first) { } catch (IllegalStateException second) { }
        steps++;
        try { fail(); } catch (IllegalArgumentException | IllegalStateException either) { } finally { }
        return zero;
    }

    static void last() {
        try { fail(); } catch (RuntimeException ignored) { }
    }

    static int retried() {
        for (int tries = 0; ; tries++) try { return 6 / (tries / 3); } catch (ArithmeticException again) { }
    }

    static int branches(int n) {
        if (n > 0) { } else { }
        if (n > 1) { if (n > 2) { } else { } } else { }
        switch (n) { case 1: case 2: break; case 3: { } default: }
        out: { in: { if (n > 0) break in; else break out; } }
        do { if (n > 5) continue; else break; } while (false);
        return n + 1;
    }

    public static void main(String[] args) {
        last();
        System.out.println(swallowed(0) + " " + steps + " " + retried()); // prints: 5 1 6
        System.out.println(branches(0) + " " + branches(2) + " " + branches(9)); // prints: 1 3 10
    }
}
