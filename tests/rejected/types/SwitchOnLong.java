class SwitchOnLong {
    public static void main(String[] args) {
        long key = 1;
        switch (key) { // error: type-mismatch
            default: break;
        }
    }
}
