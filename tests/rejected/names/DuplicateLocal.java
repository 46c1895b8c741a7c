class DuplicateLocal {
    public static void main(String[] args) {
        int count = 1;
        {
            int count = 2; // error: duplicate-name
        }
    }
}
