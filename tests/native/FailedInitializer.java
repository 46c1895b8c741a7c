// Code is compiled while a class is being initialised, and the initialiser then fails.
public class FailedInitializer {
    static class Broken {
        static int step = 3;

        static {
            if (total(40000) > 0) throw new IllegalStateException();
        }
    }

    static int read(int i) { return i % Broken.step; }

    static long total(int count) {
        long sum = 0;
        for (int i = 0; i < count; i++) sum += read(i);
        return sum;
    }

    public static void main(String[] args) {
        String last = "";
        for (int round = 0; round < 3000; round++) {
            String outcome;
            try {
                outcome = "read " + (round == 0 ? Broken.step : total(10));
            } catch (LinkageError e) {
                outcome = e.getClass().getName();
            }
            if (!outcome.equals(last)) System.out.println(round + " " + outcome);
            last = outcome;
        }
    }
}
