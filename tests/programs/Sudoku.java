import java.util.Scanner;

public class Sudoku {
    private static final int SIZE = 9, ALL = (1 << SIZE) - 1;

    private final int grid[][] = new int[SIZE][SIZE];
    private final short[] rows = new short[SIZE], columns = new short[SIZE], boxes = new short[SIZE];
    private long guesses;

    private void toggle(int r, int c, int bit) {
        rows[r] ^= bit;
        columns[c] ^= bit;
        boxes[r / 3 * 3 + c / 3] ^= bit;
    }

    private int candidates(int r, int c) { return ~(rows[r] | columns[c] | boxes[r / 3 * 3 + c / 3]) & ALL; }

    boolean solve() {
        int bestRow = -1, bestColumn = -1, fewest = Integer.MAX_VALUE;
        scan:
        for (int r = 0; r < SIZE; r++) {
            for (int c = 0; c < SIZE; c++) {
                if (grid[r][c] != 0) continue;
                int count = Integer.bitCount(candidates(r, c));
                if (count < fewest) {
                    fewest = count;
                    bestRow = r;
                    bestColumn = c;
                    if (count <= 1) break scan;
                }
            }
        }
        if (bestRow < 0) return true;
        for (int left = candidates(bestRow, bestColumn); left != 0; left &= left - 1) {
            int bit = Integer.lowestOneBit(left);
            guesses += fewest > 1 ? 1 : 0;
            grid[bestRow][bestColumn] = Integer.numberOfTrailingZeros(bit) + 1;
            toggle(bestRow, bestColumn, bit);
            if (solve()) return true;
            toggle(bestRow, bestColumn, bit);
        }
        grid[bestRow][bestColumn] = 0;
        return false;
    }

    @Override
    public String toString() {
        StringBuilder out = new StringBuilder();
        for (int r = 0; r < SIZE; r++) {
            if (r > 0 && r % 3 == 0) out.append("------+-------+------\n");
            for (int c = 0; c < SIZE; c++) out.append(grid[r][c]).append(c % 3 == 2 ? " | " : " ");
            out.setLength(out.length() - 3);
            out.append('\n');
        }
        return out.deleteCharAt(out.length() - 1).toString();
    }

    public static void main(String[] args) {
        Scanner in = new Scanner(System.in);
        for (int puzzles = in.nextInt(); puzzles > 0; puzzles--) {
            Sudoku sudoku = new Sudoku();
            for (int r = 0; r < SIZE; r++) {
                String row = in.next();
                for (int c = 0; c < SIZE; c++) {
                    int digit = Character.digit(row.charAt(c), 10);
                    if (digit <= 0) continue;
                    sudoku.grid[r][c] = digit;
                    sudoku.toggle(r, c, 1 << digit - 1);
                }
            }
            System.out.println(sudoku.solve() ? sudoku + "\nguesses: " + sudoku.guesses : "no solution");
        }
        in.close();
    }
}
