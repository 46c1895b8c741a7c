class ArrayLengthAssigned {
    public static void main(String[] args) {
        args.length = 0; // error: final-assignment
    }
}
