import java.util.*;

public class TicTacToe {
    enum Mark {
        X, O, EMPTY {
            @Override public String toString() { return "."; }
        };

        Mark other() { return this == X ? O : X; }
    }

    interface Player { int choose(Board board, Mark mark); }

    static class Board {
        private static final int[][] LINES = {{0, 1, 2}, {3, 4, 5}, {6, 7, 8}, {0, 3, 6}, {1, 4, 7}, {2, 5, 8}, {0, 4, 8}, {2, 4, 6}};
        private final Mark[] squares = new Mark[9];
        private final BitSet free = new BitSet(9);

        Board() {
            Arrays.fill(squares, Mark.EMPTY);
            free.set(0, 9);
        }

        void put(int square, Mark mark) {
            assert mark == Mark.EMPTY || free.get(square) : "square " + square + " is taken";
            squares[square] = mark;
            free.set(square, mark == Mark.EMPTY);
        }

        boolean wonBy(Mark mark) {
            lines:
            for (int[] line : LINES) {
                for (int square : line) if (squares[square] != mark) continue lines;
                return true;
            }
            return false;
        }

        @Override public String toString() { return String.format("%s%s%s/%s%s%s/%s%s%s", (Object[]) squares); }
    }

    static class Searcher implements Player {
        private final int horizon;
        private int best, visited;

        Searcher(int horizon) { this.horizon = horizon; }

        private int search(Board board, Mark mark, int depth, int alpha, int beta) {
            visited++;
            if (board.wonBy(mark.other())) return depth - 10;
            if (board.free.isEmpty() || depth == horizon) return 0;
            for (int square = board.free.nextSetBit(0); square >= 0 && alpha < beta; square = board.free.nextSetBit(square + 1)) {
                board.put(square, mark);
                int score = -search(board, mark.other(), depth + 1, -beta, -alpha);
                board.put(square, Mark.EMPTY);
                if (score > alpha) {
                    alpha = score;
                    if (depth == 0) best = square;
                }
            }
            return alpha;
        }

        public int choose(Board board, Mark mark) {
            search(board, mark, 0, -Short.MAX_VALUE, Short.MAX_VALUE);
            return best;
        }
    }

    static String play(Player first, Player second) {
        Board board = new Board();
        for (Mark turn = Mark.X; board.free.cardinality() > 0; turn = turn.other()) {
            board.put((turn == Mark.X ? first : second).choose(board, turn), turn);
            if (board.wonBy(turn)) return board + " " + turn + " wins, leaving " + board.free;
        }
        return board + " draw";
    }

    public static void main(String[] args) {
        Player last = (board, mark) -> board.free.length() - 1;
        Searcher deep = new Searcher(6);
        System.out.println(play(deep, last));
        System.out.println(play(last, new Searcher(2)));
        System.out.println(play(new Searcher(4), deep));
        System.out.println(deep.visited + " positions; " + Mark.EMPTY.name() + " " + Mark.EMPTY.getDeclaringClass().getSimpleName());
    }
}
