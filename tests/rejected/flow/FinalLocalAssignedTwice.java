class FinalLocalAssignedTwice {
    public static void main(String[] args) {
        final int limit = 1;
        limit = 2; // error: final-assignment
    }
}
