// The ways in which contest programs read their input and buffer their output.
import java.io.*;
import java.util.*;

public class ContestInput {
    static final BufferedReader in = new BufferedReader(new InputStreamReader(System.in), 1 << 16);
    static StringTokenizer tokens = new StringTokenizer("");

    static int nextInt() throws IOException {
        while (!tokens.hasMoreTokens()) tokens = new StringTokenizer(in.readLine());
        return Integer.parseInt(tokens.nextToken());
    }

    public static void main(String[] args) throws IOException {
        try (PrintWriter out = new PrintWriter(new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)))) {
            int towns = nextInt(), roads = nextInt();
            @SuppressWarnings("unchecked")
            List<int[]>[] from = new ArrayList[towns];
            Arrays.setAll(from, i -> new ArrayList<>());
            int[][] edges = new int[roads][];
            for (int i = 0; i < roads; i++) {
                int[] edge = edges[i] = new int[] {nextInt(), nextInt(), nextInt()};
                from[edge[0]].add(edge);
            }
            long[] distance = new long[towns];
            Arrays.fill(distance, Long.MAX_VALUE);
            PriorityQueue<long[]> open = new PriorityQueue<>(Comparator.<long[]>comparingLong(a -> a[0]).thenComparingLong(a -> -a[1]));
            open.offer(new long[] {distance[0] = 0, 0});
            while (!open.isEmpty()) {
                long[] best = open.poll();
                for (int[] edge : from[(int) best[1]]) {
                    if (best[0] + edge[2] < distance[edge[1]]) open.add(new long[] {distance[edge[1]] = best[0] + edge[2], edge[1]});
                }
            }
            out.println(Arrays.toString(distance));
            Arrays.sort(edges, (a, b) -> a[2] != b[2] ? Integer.compare(b[2], a[2]) : Arrays.compare(a, b));
            out.println(Arrays.deepToString(Arrays.copyOfRange(edges, 0, 3)));

            int[] heights = Arrays.stream(in.readLine().trim().split(" +")).mapToInt(Integer::parseInt).toArray();
            List<Integer> tails = new ArrayList<>();
            for (int height : heights) {
                int at = Collections.binarySearch(tails, height);
                if (at < 0) at = -at - 1;
                if (at == tails.size()) tails.add(height);
                else tails.set(at, height);
            }
            out.printf("%d %s%n", tails.size(), tails);

            StreamTokenizer rest = new StreamTokenizer(in);
            double sum = 0;
            while (rest.nextToken() != StreamTokenizer.TT_EOF) {
                if (rest.ttype == StreamTokenizer.TT_WORD) out.print(rest.sval + ' ');
                else sum += rest.nval;
            }
            out.format("%.3f%n", sum);
        }
    }
}
