class AssignedOnlyInTry {
    public static void main(String[] args) {
        int number;
        try {
            number = Integer.parseInt(args[0]);
        } catch (RuntimeException e) {
        }
        System.out.println(number); // error: uninitialized
    }
}
