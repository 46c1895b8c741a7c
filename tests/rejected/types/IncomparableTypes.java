class IncomparableTypes {
    public static void main(String[] args) {
        Integer one = 1;
        boolean same = one == "1"; // error: type-mismatch
    }
}
