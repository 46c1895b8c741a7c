class CatchAfterBroaderCatch {
    public static void main(String[] args) {
        try {
            System.out.println();
        } catch (RuntimeException e) {
        } catch (IllegalStateException e) { // error: unreachable
        }
    }
}
