// Each line that is marked is also rejected by javac.
private class Hidden { } // error: bad-modifier
abstract final class Torn { } // error: bad-modifier
sealed interface Shape permits Square, Stranger { } // error: bad-declaration
class Square implements Shape { } // error: bad-modifier
final class Round implements Shape { } // error: bad-superclass
final class Stranger { }
non-sealed class Loose { } // error: bad-modifier
sealed class Childless { } // error: bad-declaration
abstract class Members {
    public private int both; // error: bad-modifier
    abstract int field; // error: bad-modifier
    private abstract void unreachable(); // error: bad-modifier
    default void stray() { } // error: bad-modifier
    void bodiless(); // error: bad-declaration
    native void embodied() { } // error: bad-declaration
    static Members() { } // error: bad-modifier
    class Members { } // error: duplicate-name
}
interface Contract {
    void eager() { } // error: bad-declaration
    protected void shy(); // error: bad-modifier
    static void missing(); // error: bad-declaration
}
enum Level {
    LOW;
    public Level() { } // error: bad-modifier
}
record Pair(int left, int right) {
    Pair(int a, int b) { left = a; right = b; } // error: bad-declaration
    Pair() { } // error: bad-constructor-call
    int left() { return left; } // error: bad-declaration
    public long right() { return right; } // error: bad-declaration
}
