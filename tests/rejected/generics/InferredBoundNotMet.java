class InferredBoundNotMet {
    static <T extends Number> T first(T a) { return a; }
    Object value = first("one"); // error: type-mismatch
}
