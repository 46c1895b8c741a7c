class AnonymousCapturesReassigned {
    public static void main(String[] args) {
        String name = "a";
        name = "b";
        Object shown = new Object() {
            public String toString() { return name; } // error: not-effectively-final
        };
    }
}
