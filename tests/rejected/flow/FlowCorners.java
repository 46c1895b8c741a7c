// Each marked line breaks one rule of definite assignment or reachability; the others are sound.
class FlowCorners {
    static final int NEVER; // error: final-uninitialized
    final int size;

    FlowCorners() { this(1); size = 2; } // error: final-assignment
    FlowCorners(int n) { if (n > 0) return; size = n; } // error: final-uninitialized
    FlowCorners(long n) { try { size = (int) (1 / n); } catch (RuntimeException e) { size = 0; } } // error: final-assignment
    FlowCorners(char c) { Runnable set = () -> size = 1; size = 2; } // error: final-assignment
    FlowCorners(FlowCorners other) { size = 1; other.size = 1; } // error: final-assignment
    FlowCorners(byte b) { int early = size; size = early; } // error: final-uninitialized
    FlowCorners(short s) { while (true) { if (s > 0) { size = 1; break; } } }

    void skipped(int n) { switch (n) { case 0: int x = 1; case 1: n = x; } } // error: uninitialized
    void ownInitialiser() { int x = x + 1; } // error: uninitialized
    void rightOperand(boolean b) { int x; if (b || (x = 1) > 0) b = x > 0; } // error: uninitialized
    void leftOperand(boolean b) { int x; if (b && (x = 1) > 0) b = x > 0; }
    void asserted() { int x; assert (x = 1) > 0; x++; } // error: uninitialized
    void throughFinally() { int x; out: try { break out; } finally { x = 1; } x++; }
    void secondRound(boolean b) { int x; do { x = 1; Runnable r = () -> skipped(x); } while (b); } // error: not-effectively-final
    void eitherBranch(boolean b) { int x; if (b) x = 1; else x = 2; Runnable r = () -> skipped(x); }
    void changedLater(int x) { Runnable r = () -> skipped(x); x++; } // error: not-effectively-final
    void never() { while (false) { skipped(1); } } // error: unreachable
    void swallowed() { while (true) { try { break; } finally { return; } } int after; } // error: unreachable
    void perhaps() { if (false) { skipped(1); } }
    int arm(int n) { return switch (n) { case 0 -> 1; default -> { n++; } }; } // error: missing-return
    java.util.function.IntSupplier partial(boolean b) { return () -> { if (b) return 1; }; } // error: missing-return
}
