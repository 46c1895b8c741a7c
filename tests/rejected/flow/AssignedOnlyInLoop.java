class AssignedOnlyInLoop {
    public static void main(String[] args) {
        int last;
        for (String word : args) last = word.length();
        System.out.println(last); // error: uninitialized
    }
}
