class VoidAsValue {
    public static void main(String[] args) {
        Object result = System.out.println("x"); // error: type-mismatch
    }
}
