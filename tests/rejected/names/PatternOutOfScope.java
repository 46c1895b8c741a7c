class PatternOutOfScope {
    public static void main(String[] args) {
        Object value = args;
        if (value instanceof String text || text.isEmpty()) return; // error: unknown-name
    }
}
