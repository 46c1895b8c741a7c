class SuperCallNotFirst {
    static class Base {}
    static class Derived extends Base {
        Derived() {
            System.out.println();
            super(); // error: bad-constructor-call
        }
    }
}
