class ElseWithoutIf {
    public static void main(String[] args) {
        else return; // error: syntax
    }
}
