import java.io.*;
import java.util.*;

public class MazeSolver {
    enum Direction {
        UP(-1, 0), RIGHT(0, 1), DOWN(1, 0), LEFT(0, -1);

        private static final Direction[] ALL = values();
        final int dr, dc;

        Direction(int dr, int dc) { this.dr = dr; this.dc = dc; }

        Direction opposite() { return ALL[(ordinal() + 2) % ALL.length]; }

        char arrow() {
            switch (this) {
                case UP: return '^';
                case DOWN: return 'v';
                case LEFT: return '<';
                default: return '>';
            }
        }
    }

    static int rows, columns;
    static char[][] maze;

    static int[] find(char wanted) {
        for (int r = 0; r < rows; r++) {
            int c = new String(maze[r]).indexOf(wanted);
            if (c >= 0) return new int[] {r, c};
        }
        return null;
    }

    static int solve() {
        int[] start = find('S'), goal = find('G');
        int[][] distance = new int[rows][];
        for (int r = 0; r < rows; r++) Arrays.fill(distance[r] = new int[columns], -1);
        Direction[][] cameBy = new Direction[rows][columns];
        Queue<int[]> frontier = new LinkedList<>();
        frontier.offer(start);
        distance[start[0]][start[1]] = 0;
        while (!frontier.isEmpty() && !Arrays.equals(frontier.peek(), goal)) {
            int[] at = frontier.poll();
            for (Direction d : Direction.ALL) {
                int r = at[0] + d.dr, c = at[1] + d.dc;
                if (r < 0 | c < 0 | r >= rows | c >= columns || maze[r][c] == '#' || distance[r][c] >= 0) continue;
                distance[r][c] = distance[at[0]][at[1]] + 1;
                cameBy[r][c] = d;
                frontier.offer(new int[] {r, c});
            }
        }
        for (int r = goal[0], c = goal[1]; cameBy[r][c] != null; ) {
            Direction d = cameBy[r][c];
            maze[r += d.opposite().dr][c += d.opposite().dc] = d.arrow();
        }
        return distance[goal[0]][goal[1]];
    }

    public static void main(String[] args) throws IOException {
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
        PrintWriter out = new PrintWriter(System.out);
        for (String header = in.readLine(); header != null; header = in.readLine()) {
            StringTokenizer tokens = new StringTokenizer(header);
            rows = Integer.parseInt(tokens.nextToken());
            columns = Integer.parseInt(tokens.nextToken());
            maze = new char[rows][];
            for (int r = 0; r < rows; r++) maze[r] = in.readLine().toCharArray();
            int steps = solve();
            out.println(steps < 0 ? "unreachable" : steps + " steps");
            for (char[] row : maze) out.println(row);
        }
        out.flush();
    }
}
