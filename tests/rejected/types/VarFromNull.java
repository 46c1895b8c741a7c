class VarFromNull {
    public static void main(String[] args) {
        var nothing = null; // error: type-mismatch
    }
}
