import java.util.Arrays;
import java.util.function.BiFunction;

public final class MatrixAlgebra {
    static final class Matrix implements Cloneable {
        private double[][] cells;

        Matrix(double[]... rows) { cells = rows; }

        static Matrix of(int rows, int columns, BiFunction<Integer, Integer, ? extends Number> cell) {
            double[][] cells = new double[rows][columns];
            for (int r = 0; r < rows; r++)
                for (int c = 0; c < columns; c++)
                    cells[r][c] = cell.apply(r, c).doubleValue();
            return new Matrix(cells);
        }

        Matrix times(Matrix other) {
            if (cells[0].length != other.cells.length) throw new ArithmeticException("shapes differ");
            return of(cells.length, other.cells[0].length, (r, c) -> {
                double sum = 0;
                for (int k = 0; k < other.cells.length; k++) sum += cells[r][k] * other.cells[k][c];
                return sum;
            });
        }

        Matrix transposed() { return of(cells[0].length, cells.length, (r, c) -> cells[c][r]); }

        double determinant() {
            double[][] a = clone().cells;
            double result = 1;
            for (int i = 0, n = a.length; i < n; ++i) {
                int pivot = i;
                for (int r = i + 1; r < n; r++) if (Math.abs(a[r][i]) > Math.abs(a[pivot][i])) pivot = r;
                if (Math.abs(a[pivot][i]) < 1e-12) return 0;
                if (pivot != i) {
                    double[] row = a[i]; a[i] = a[pivot]; a[pivot] = row;
                    result = -result;
                }
                result *= a[i][i];
                for (int r = i + 1; r < n; r++)
                    for (int c = n - 1; c >= i; c--) a[r][c] -= a[r][i] / a[i][i] * a[i][c];
            }
            return result;
        }

        @Override public Matrix clone() {
            try {
                Matrix copy = (Matrix) super.clone();
                copy.cells = cells.clone();
                for (int r = 0; r < cells.length; r++) copy.cells[r] = cells[r].clone();
                return copy;
            } catch (CloneNotSupportedException e) {
                throw new AssertionError(e);
            }
        }

        @Override public boolean equals(Object o) { return o instanceof Matrix m && Arrays.deepEquals(cells, m.cells); }
        @Override public int hashCode() { return Arrays.deepHashCode(cells); }

        @Override public String toString() {
            StringBuilder text = new StringBuilder();
            for (double[] row : cells) {
                for (double cell : row) text.append(String.format("%9.3f", cell));
                text.append(System.lineSeparator());
            }
            return text.toString();
        }
    }

    public static void main(String[] args) {
        Matrix hilbert = Matrix.of(4, 4, (r, c) -> 1.0 / (r + c + 1));
        Matrix identity = Matrix.of(4, 4, (r, c) -> r.equals(c) ? 1 : 0);
        Matrix wide = new Matrix(new double[] {1, -2, 3.5f}, new double[] {'a', 5L, -0.0});
        System.out.print(hilbert);
        System.out.print(wide.times(wide.transposed()));
        System.out.printf("%e %s %b%n", hilbert.determinant(), hilbert.determinant(), hilbert.times(identity).equals(hilbert));
        System.out.println(Arrays.deepToString(wide.cells) + " " + wide.hashCode());
        try {
            wide.times(wide);
        } catch (ArithmeticException e) {
            System.out.println(e.getLocalizedMessage());
        }
    }
}
