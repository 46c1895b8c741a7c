class ForEachWrongElement {
    public static void main(String[] args) {
        for (int word : args) System.out.println(word); // error: type-mismatch
    }
}
