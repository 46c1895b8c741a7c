import java.util.*;

class Resources {
    AutoCloseable field;
    void changing() throws Exception { try (this.field) { } } // error: not-effectively-final
}
class Catches {
    void covered() { try { } catch (IllegalStateException | RuntimeException e) { } } // error: unreachable
}
enum Counted {
    ONE;
    static int made;
    Counted() { made++; } // error: uninitialized
}
class Patterns {
    boolean twice(Object o) { return o instanceof String s || o instanceof Integer s; } // error: duplicate-name
    boolean needless(String text) { return text instanceof String s; } // error: type-mismatch
    boolean unsafe(List<?> list) { return list instanceof ArrayList<Integer>; } // error: type-mismatch
    Object excluded(List<? extends Number> list) { return (List<String>) list; } // error: type-mismatch
}
class Functions {
    interface Generic { <T> void take(T value); }
    static void shared() { }
    Generic generic = value -> { }; // error: type-mismatch
    Runnable bound = this::shared; // error: static-context
    void classes() { class Local { } class Local { } } // error: duplicate-name
}
class Qualified {
    static final int LIMIT;
    static { Qualified.LIMIT = 1; } // error: final-assignment
}
record Early(int value) {
    Early { return; } // error: bad-jump
}
