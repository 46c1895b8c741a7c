class VarKeepsItsType {
    public static void main(String[] args) {
        var count = 1;
        count = "two"; // error: type-mismatch
    }
}
