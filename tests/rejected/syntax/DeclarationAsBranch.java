class DeclarationAsBranch {
    public static void main(String[] args) {
        if (args.length > 0) int count = 1; // error: syntax
    }
}
