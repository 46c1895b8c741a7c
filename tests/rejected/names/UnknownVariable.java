class UnknownVariable {
    public static void main(String[] args) {
        int count = 1;
        System.out.println(cuont); // error: unknown-name
    }
}
