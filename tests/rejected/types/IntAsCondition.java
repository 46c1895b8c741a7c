class IntAsCondition {
    public static void main(String[] args) {
        int left = 3;
        while (left) left--; // error: type-mismatch
    }
}
