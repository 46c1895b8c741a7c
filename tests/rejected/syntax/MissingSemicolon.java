class MissingSemicolon {
    public static void main(String[] args) {
        int count = 1 // error: syntax
        int other = 2;
    }
}
