class ForEachOverInt {
    public static void main(String[] args) {
        for (int i : 10) System.out.println(i); // error: type-mismatch
    }
}
