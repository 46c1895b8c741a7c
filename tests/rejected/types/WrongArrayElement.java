class WrongArrayElement {
    public static void main(String[] args) {
        int[] values = {1, 2.5}; // error: type-mismatch
    }
}
