class InterfaceMethodMissing {
    static class Task implements Runnable {} // error: missing-implementation
}
