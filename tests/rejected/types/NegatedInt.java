class NegatedInt {
    public static void main(String[] args) {
        boolean none = !args.length; // error: type-mismatch
    }
}
