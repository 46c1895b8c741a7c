// Allocates 10 GB in small arrays and keeps only the last 1 MB of them.
public class Churn {
    public static void main(String[] args) {
        double scale = args.length > 0 ? Double.parseDouble(args[0]) : 1;
        long count = (long) Math.ceil(10_000_000 * scale);
        long[][] kept = new long[1000][];
        for (long i = 0; i < count; i++) {
            long[] block = new long[125];
            block[0] = i;
            kept[(int) (i % kept.length)] = block;
        }
        System.out.println(kept[0][0]);
    }
}
