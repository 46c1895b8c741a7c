import java.util.function.IntUnaryOperator;

// Each check passes until its code is hot, and then fails, in a function inlined two deep.
public class LateFailures {
    static final int ROUNDS = 30000;
    static final int[] TABLE = {3, 1, 4, 1, 5, 9, 2, 6};
    static final Object[] NAMES = new String[2];
    static int[] sometimes = TABLE;
    static int stores;

    static int element(int i) { return TABLE[i < ROUNDS ? i & 7 : i - ROUNDS + 8]; }
    static int masked(int i) { return TABLE[(i < ROUNDS ? 7 : i | 8) & 15]; }
    static int unit(int i) { return "text".charAt(i < ROUNDS ? i & 3 : 4); }
    static int quotient(int i) { return 1000000 / (ROUNDS - i); }
    static int length(int i) { return new long[ROUNDS - 1 - i & 0x80000003].length; }
    static int cast(int i) { return ((String) (i < ROUNDS ? (Object) "s" : (Object) TABLE)).length(); }

    static int field(int i) {
        if (i == ROUNDS) sometimes = null;
        return sometimes.length;
    }

    static int store(int i) {
        NAMES[i & 1] = i < ROUNDS ? "name" : (Object) 1.5;
        return 1;
    }

    static int counted(IntUnaryOperator check, int i) {
        stores++;
        return check.applyAsInt(i);
    }

    static void drive(IntUnaryOperator check) {
        long sum = 0;
        int i = 0;
        stores = 0;
        try {
            for (; ; i++) sum += counted(check, i);
        } catch (RuntimeException e) {
            StringBuilder places = new StringBuilder();
            for (StackTraceElement frame : e.getStackTrace()) {
                String name = frame.getMethodName();
                if (frame.getClassName().equals("LateFailures") && !name.contains("lambda")) {
                    places.append(' ').append(name).append(':').append(frame.getLineNumber());
                }
            }
            System.out.println(e.getClass().getSimpleName() + " " + i + " " + stores + " " + sum + places);
            if (e instanceof IndexOutOfBoundsException || e instanceof NegativeArraySizeException) {
                System.out.println(e.getMessage());
            }
        }
    }

    // Two checks of one kind share their way out, and must still be told apart.
    static int twice(int[] first, int[] second, int at) {
        int sum = first[at];
        return sum + second[at];
    }

    static int lineOfFailure(int[] first, int[] second) {
        try {
            return twice(first, second, 2);
        } catch (RuntimeException e) {
            return -e.getStackTrace()[0].getLineNumber();
        }
    }

    public static void main(String[] args) {
        drive(i -> element(i));
        drive(i -> masked(i));
        drive(i -> unit(i));
        drive(i -> quotient(i));
        drive(i -> length(i));
        drive(i -> cast(i));
        drive(i -> field(i));
        drive(i -> store(i));
        int sum = 0;
        for (int i = 0; i < ROUNDS; i++) sum += lineOfFailure(TABLE, TABLE);
        System.out.println(sum + " " + lineOfFailure(new int[1], TABLE) + " " + lineOfFailure(TABLE, new int[2]));
        System.out.println(lineOfFailure(null, TABLE) + " " + lineOfFailure(TABLE, null));
    }
}
