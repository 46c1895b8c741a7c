class ReturnOnlyInLoop {
    int first(int[] values) { for (int value : values) return value; } // error: missing-return
}
