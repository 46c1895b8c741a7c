import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

// A finite-domain solver (bounds propagation, a trail, depth-first search) counts magic squares.
public class Constraints {
    static final class Variable {
        private int low;
        private int high;
        private final List<Constraint> watchers = new ArrayList<>();

        Variable(int low, int high) {
            this.low = low;
            this.high = high;
        }

        int getLow() { return low; }
        int getHigh() { return high; }
        boolean isFixed() { return low == high; }
        List<Constraint> getWatchers() { return watchers; }

        void setBounds(int low, int high) {
            this.low = low;
            this.high = high;
        }
    }

    record Change(Variable variable, int low, int high) {}

    abstract static class Constraint {
        boolean queued;

        abstract boolean propagate(Solver solver);
    }

    static final class Different extends Constraint {
        private final Variable left;
        private final Variable right;

        Different(Variable left, Variable right) {
            this.left = left;
            this.right = right;
        }

        private static boolean exclude(Solver solver, Variable from, int value) {
            if (from.getLow() == value) return solver.narrow(from, value + 1, from.getHigh());
            if (from.getHigh() == value) return solver.narrow(from, from.getLow(), value - 1);
            return true;
        }

        boolean propagate(Solver solver) {
            if (left.isFixed()) return exclude(solver, right, left.getLow());
            if (right.isFixed()) return exclude(solver, left, right.getLow());
            return true;
        }
    }

    static final class Less extends Constraint {
        private final Variable left;
        private final Variable right;

        Less(Variable left, Variable right) {
            this.left = left;
            this.right = right;
        }

        boolean propagate(Solver solver) {
            return solver.narrow(left, left.getLow(), right.getHigh() - 1)
                && solver.narrow(right, left.getLow() + 1, right.getHigh());
        }
    }

    static final class Sum extends Constraint {
        private final List<Variable> terms;
        private final int total;

        Sum(List<Variable> terms, int total) {
            this.terms = terms;
            this.total = total;
        }

        boolean propagate(Solver solver) {
            int least = 0;
            int most = 0;
            for (Variable term : terms) {
                least += term.getLow();
                most += term.getHigh();
            }
            for (Variable term : terms) {
                int low = total - most + term.getHigh();
                int high = total - least + term.getLow();
                if (!solver.narrow(term, low, high)) return false;
            }
            return true;
        }
    }

    static final class Solver {
        private final List<Variable> variables = new ArrayList<>();
        private final List<Change> trail = new ArrayList<>();
        private final Deque<Constraint> pending = new ArrayDeque<>();
        private int budget;
        private int solutions;
        private long propagations;

        Variable newVariable(int low, int high) {
            Variable variable = new Variable(low, high);
            variables.add(variable);
            return variable;
        }

        void post(Constraint constraint, List<Variable> watched) {
            for (Variable variable : watched) variable.getWatchers().add(constraint);
        }

        boolean narrow(Variable variable, int low, int high) {
            low = Math.max(low, variable.getLow());
            high = Math.min(high, variable.getHigh());
            if (low > high) return false;
            if (low == variable.getLow() && high == variable.getHigh()) return true;
            trail.add(new Change(variable, variable.getLow(), variable.getHigh()));
            variable.setBounds(low, high);
            for (Constraint watcher : variable.getWatchers()) {
                if (!watcher.queued) {
                    watcher.queued = true;
                    pending.addLast(watcher);
                }
            }
            return true;
        }

        private boolean settle() {
            boolean consistent = true;
            while (!pending.isEmpty()) {
                Constraint constraint = pending.removeFirst();
                constraint.queued = false;
                if (consistent) {
                    propagations++;
                    consistent = constraint.propagate(this);
                }
            }
            return consistent;
        }

        private void undo(int mark) {
            while (trail.size() > mark) {
                Change change = trail.remove(trail.size() - 1);
                change.variable().setBounds(change.low(), change.high());
            }
        }

        private Variable tightest() {
            Variable best = null;
            for (Variable variable : variables) {
                if (variable.isFixed()) continue;
                int width = variable.getHigh() - variable.getLow();
                if (best == null || width < best.getHigh() - best.getLow()) best = variable;
            }
            return best;
        }

        void search() {
            Variable variable = tightest();
            if (variable == null) {
                solutions++;
                return;
            }
            int high = variable.getHigh();
            for (int value = variable.getLow(); value <= high && budget > 0; value++) {
                budget--;
                int mark = trail.size();
                narrow(variable, value, value);
                if (settle()) search();
                undo(mark);
            }
        }
    }

    static Solver magicSquare(int side) {
        Solver solver = new Solver();
        List<Variable> cells = new ArrayList<>();
        for (int i = 0; i < side * side; i++) {
            Variable cell = solver.newVariable(1, side * side);
            for (Variable other : cells) solver.post(new Different(other, cell), List.of(other, cell));
            cells.add(cell);
        }
        for (int i = 0; i < side; i++) {
            line(solver, cells, side, i * side, 1);
            line(solver, cells, side, i, side);
        }
        line(solver, cells, side, 0, side + 1);
        line(solver, cells, side, side - 1, side - 1);
        Variable first = cells.get(0);
        Variable last = cells.get(side * side - 1);
        solver.post(new Less(first, last), List.of(first, last));
        return solver;
    }

    static void line(Solver solver, List<Variable> cells, int side, int start, int stride) {
        List<Variable> terms = new ArrayList<>();
        for (int i = 0; i < side; i++) terms.add(cells.get(start + i * stride));
        solver.post(new Sum(terms, side * (side * side + 1) / 2), terms);
    }

    public static void main(String[] args) {
        double scale = args.length > 0 ? Double.parseDouble(args[0]) : 1;
        int rounds = (int) Math.ceil(5 * scale);
        long solutions = 0;
        long propagations = 0;
        for (int round = 0; round < rounds; round++) {
            Solver solver = magicSquare(4);
            solver.budget = 5000 + round % 10;
            solver.search();
            solutions += solver.solutions;
            propagations += solver.propagations;
        }
        System.out.println("solutions " + solutions);
        System.out.println("propagations " + propagations);
    }
}
