class NotAStatement {
    public static void main(String[] args) {
        args.length + 1; // error: syntax
    }
}
