class AssignmentAsCondition {
    public static void main(String[] args) {
        int count = 0;
        if (count = 1) count++; // error: type-mismatch
    }
}
