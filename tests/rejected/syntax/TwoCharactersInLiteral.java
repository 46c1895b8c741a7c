class TwoCharactersInLiteral {
    public static void main(String[] args) {
        char pair = 'ab'; // error: syntax
    }
}
