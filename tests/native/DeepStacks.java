// Hot functions recurse past the end of the thread's stack, and without end.
public class DeepStacks {
    static int unwound;

    static long sum(int n) { return n == 0 ? 0 : n + sum(n - 1); }
    static boolean isEven(int n) { return n == 0 || isOdd(n - 1); }
    static boolean isOdd(int n) { return n != 0 && isEven(n - 1); }

    static void sink(int n) {
        try {
            if (n == 0) throw new IllegalStateException("bottom");
            sink(n - 1);
        } finally {
            unwound++;
        }
    }

    public static void main(String[] args) {
        long warm = 0;
        for (int i = 0; i < 3000; i++) warm += sum(20) + (isEven(i % 20) ? 1 : 0);
        System.out.println(warm + " " + sum(100000) + " " + isEven(100001));
        for (int round = 0; round < 2; round++) {
            try {
                System.out.println(sum(-1));
            } catch (StackOverflowError e) {
                System.out.println("overflow in " + e.getStackTrace()[5].getMethodName() + ", then " + sum(100));
            }
        }
        try {
            sink(100000);
        } catch (IllegalStateException e) {
            System.out.println(e.getMessage() + " " + unwound);
        }
    }
}
