class OverloadInsteadOfImplementation {
    static class Version implements Comparable<Version> { // error: missing-implementation
        public int compareTo(String other) { return 0; }
    }
}
