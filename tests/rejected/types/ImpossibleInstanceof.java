class ImpossibleInstanceof {
    public static void main(String[] args) {
        boolean is = "text" instanceof Integer; // error: type-mismatch
    }
}
