class BreakOutsideLoop {
    public static void main(String[] args) {
        if (args.length == 0) break; // error: bad-jump
    }
}
