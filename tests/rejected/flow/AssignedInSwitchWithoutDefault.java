class AssignedInSwitchWithoutDefault {
    public static void main(String[] args) {
        int days;
        switch (args.length) {
            case 0 -> days = 30;
            case 1 -> days = 31;
        }
        System.out.println(days); // error: uninitialized
    }
}
