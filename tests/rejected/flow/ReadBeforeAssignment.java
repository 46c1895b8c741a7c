class ReadBeforeAssignment {
    public static void main(String[] args) {
        int total;
        total += 1; // error: uninitialized
    }
}
