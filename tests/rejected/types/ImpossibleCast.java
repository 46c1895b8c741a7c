class ImpossibleCast {
    public static void main(String[] args) {
        Integer number = (Integer) "12"; // error: type-mismatch
    }
}
