// One backtracking search, over three puzzles: queens, knight's tours and Langford pairings.
public class Backtracking {
    interface Puzzle {
        int depth();
        int choices();
        boolean allows(int level, int choice);
        void place(int level, int choice);
        void remove(int level, int choice);
    }

    static int count(Puzzle puzzle, int level) {
        if (level == puzzle.depth()) return 1;
        int found = 0;
        for (int choice = 0, choices = puzzle.choices(); choice < choices; choice++) {
            if (puzzle.allows(level, choice)) {
                puzzle.place(level, choice);
                found += count(puzzle, level + 1);
                puzzle.remove(level, choice);
            }
        }
        return found;
    }

    static final class Queens implements Puzzle {
        private final int size;
        private final boolean[] columns, rising, falling;

        Queens(int size) {
            this.size = size;
            columns = new boolean[size];
            rising = new boolean[2 * size];
            falling = new boolean[2 * size];
        }

        private void mark(int row, int column, boolean taken) {
            columns[column] = taken;
            rising[row + column] = taken;
            falling[row - column + size] = taken;
        }

        public int depth() { return size; }
        public int choices() { return size; }

        public boolean allows(int row, int column) {
            return !columns[column] && !rising[row + column] && !falling[row - column + size];
        }

        public void place(int row, int column) { mark(row, column, true); }
        public void remove(int row, int column) { mark(row, column, false); }
    }

    static final class Knight implements Puzzle {
        private static final int[] DOWN = {1, 2, 2, 1, -1, -2, -2, -1};
        private static final int[] ACROSS = {2, 1, -1, -2, -2, -1, 1, 2};
        private final boolean[][] visited;
        private final int rows, columns;
        private int row, column;

        Knight(int rows, int columns) {
            this.rows = rows;
            this.columns = columns;
            visited = new boolean[rows][columns];
            visited[0][0] = true;
        }

        public int depth() { return rows * columns - 1; }
        public int choices() { return 8; }

        public boolean allows(int level, int move) {
            int r = row + DOWN[move], c = column + ACROSS[move];
            return r >= 0 && r < rows && c >= 0 && c < columns && !visited[r][c];
        }

        public void place(int level, int move) {
            row += DOWN[move];
            column += ACROSS[move];
            visited[row][column] = true;
        }

        public void remove(int level, int move) {
            visited[row][column] = false;
            row -= DOWN[move];
            column -= ACROSS[move];
        }
    }

    static final class Langford implements Puzzle {
        private final int pairs;
        private final boolean[] filled;

        Langford(int pairs) {
            this.pairs = pairs;
            filled = new boolean[2 * pairs];
        }

        private int partner(int level, int slot) { return slot + pairs - level + 1; }

        public int depth() { return pairs; }
        public int choices() { return 2 * pairs; }

        public boolean allows(int level, int slot) {
            int partner = partner(level, slot);
            return partner < 2 * pairs && !filled[slot] && !filled[partner];
        }

        public void place(int level, int slot) { filled[slot] = filled[partner(level, slot)] = true; }
        public void remove(int level, int slot) { filled[slot] = filled[partner(level, slot)] = false; }
    }

    public static void main(String[] args) {
        double scale = args.length > 0 ? Double.parseDouble(args[0]) : 1;
        int rounds = (int) Math.ceil(30 * scale);
        long queens = 0, tours = 0, pairings = 0;
        for (int round = 0; round < rounds; round++) {
            queens += count(new Queens(9), 0);
            tours += count(new Knight(4, 5), 0);
            pairings += count(new Langford(8), 0);
        }
        System.out.println("queens " + queens);
        System.out.println("tours " + tours);
        System.out.println("pairings " + pairings);
    }
}
