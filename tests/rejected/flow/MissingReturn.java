class MissingReturn {
    int sign(int n) { if (n > 0) return 1; else if (n <= 0) return -1; } // error: missing-return
}
