class FinalAssignedInLoop {
    public static void main(String[] args) {
        final int last;
        for (String word : args) last = word.length(); // error: final-assignment
    }
}
