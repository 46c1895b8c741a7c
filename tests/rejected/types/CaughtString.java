class CaughtString {
    public static void main(String[] args) {
        try {
            System.out.println();
        } catch (String problem) { // error: type-mismatch
        }
    }
}
