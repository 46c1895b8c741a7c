class ClashingDefaults {
    interface Walker { default void move() {} }
    interface Swimmer { default void move() {} }
    static class Duck implements Walker, Swimmer {} // error: conflicting-overrides
}
