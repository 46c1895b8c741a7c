class SwitchExpressionWithoutDefault {
    public static void main(String[] args) {
        int size = switch (args.length) { case 0 -> 1; }; // error: not-exhaustive
    }
}
