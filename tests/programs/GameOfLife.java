import java.util.*;

public class GameOfLife {
    static final class Cell {
        final int x, y;

        Cell(int x, int y) { this.x = x; this.y = y; }

        Iterable<Cell> neighbours() {
            return () -> new Iterator<>() {
                int index = 0;

                public boolean hasNext() { return index < 9; }

                public Cell next() {
                    if (index == 4) index++;
                    return new Cell(x + index / 3 - 1, y + index++ % 3 - 1);
                }
            };
        }

        @Override public boolean equals(Object o) {
            if (this == o) return true;
            if (o == null || getClass() != o.getClass()) return false;
            Cell cell = (Cell) o;
            return x == cell.x && y == cell.y;
        }

        @Override public int hashCode() { return Objects.hash(x, y); }
        @Override public String toString() { return "(" + x + ',' + y + ")"; }
    }

    static Set<Cell> parse(String... rows) {
        Set<Cell> cells = new HashSet<>();
        for (int y = 0; y < rows.length; y++)
            for (int x = rows[y].indexOf('#'); x != -1; x = rows[y].indexOf('#', x + 1))
                cells.add(new Cell(x, y));
        return cells;
    }

    static Set<Cell> step(Set<Cell> alive) {
        Map<Cell, Integer> crowding = new HashMap<>();
        for (Cell cell : alive)
            for (Cell near : cell.neighbours()) crowding.put(near, crowding.getOrDefault(near, 0) + 1);
        crowding.entrySet().removeIf(e -> !(e.getValue() == 3 || e.getValue() == 2 && alive.contains(e.getKey())));
        return new HashSet<>(crowding.keySet());
    }

    static void draw(Set<Cell> alive) {
        char[][] grid = new char[6][8];
        for (char[] row : grid) Arrays.fill(row, '.');
        for (Cell cell : alive) grid[Math.floorMod(cell.y, 6)][Math.floorMod(cell.x, 8)] = '#';
        for (char[] row : grid) System.out.println(row);
    }

    public static void main(String[] args) {
        Set<Cell> glider = parse(".#.", "..#", "###");
        for (int i = 0; i < 9; i++) glider = step(glider);
        draw(glider);
        System.out.println(glider);

        Map<Set<Cell>, Integer> seen = new HashMap<>();
        Set<Cell> world = parse("###", ".#.");
        int generation = 0;
        do {
            seen.put(world, generation++);
            world = step(world);
        } while (!seen.containsKey(world));
        System.out.println("period " + (generation - seen.get(world)) + " from generation " + seen.get(world));
        System.out.println(Collections.min(world, Comparator.comparingInt((Cell c) -> c.y).thenComparingInt(c -> c.x)));
    }
}
