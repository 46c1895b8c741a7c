class BoundNotMet {
    static class Range<T extends Number> {}
    Range<String> letters; // error: type-mismatch
}
