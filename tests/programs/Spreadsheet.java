import java.util.*;
import java.util.function.*;

public class Spreadsheet {
    interface Formula {
        <R> R accept(Visitor<R> visitor);

        interface Visitor<R> {
            R number(double value);
            R reference(String cell);
            R call(String function, List<Formula> arguments);
        }

        static Formula of(Object source) {
            if (source instanceof Formula) return (Formula) source;
            return new Formula() {
                public <R> R accept(Visitor<R> visitor) {
                    return source instanceof String ? visitor.reference((String) source) : visitor.number(((Number) source).doubleValue());
                }
            };
        }
    }

    static class Call implements Formula {
        private final String function;
        private final List<Formula> arguments = new ArrayList<>();

        Call(String function, Object... arguments) {
            this.function = function;
            for (Object argument : arguments) this.arguments.add(Formula.of(argument));
        }

        @Override public <T> T accept(Visitor<T> visitor) { return visitor.call(function, arguments); }
    }

    static final Map<String, BinaryOperator<Double>> FUNCTIONS = Map.of("SUM", Double::sum, "MAX", Math::max, "PRODUCT", (a, b) -> a * b);

    private final Map<String, Formula> cells = new TreeMap<>();

    private class Evaluator implements Formula.Visitor<Double> {
        private final Set<String> active = new LinkedHashSet<>();

        public Double number(double value) { return value; }

        public Double reference(String cell) {
            if (!active.add(cell)) throw new IllegalStateException("#CYCLE" + active);
            try {
                return cells.containsKey(cell) ? cells.get(cell).accept(this) : 0.0;
            } finally {
                active.remove(cell);
            }
        }

        public Double call(String function, List<Formula> arguments) {
            Double result = null;
            for (Formula argument : arguments) {
                double value = argument.accept(this);
                result = result == null ? value : FUNCTIONS.get(function).apply(result, value);
            }
            return result;
        }
    }

    static final Formula.Visitor<CharSequence> PRINTER = new Formula.Visitor<>() {
        public String number(double value) { return value % 1 == 0 ? Integer.toString((int) value) : Double.toString(value); }
        public String reference(String cell) { return cell; }

        public StringBuilder call(String function, List<Formula> arguments) {
            List<CharSequence> parts = new ArrayList<>();
            arguments.forEach(argument -> parts.add(argument.accept(this)));
            return new StringBuilder(function).append('(').append(String.join("; ", parts)).append(')');
        }
    };

    void print() {
        cells.forEach((name, formula) -> {
            Object shown;
            try {
                shown = new Evaluator().reference(name);
            } catch (IllegalStateException e) {
                shown = e.getMessage();
            }
            System.out.printf("%s = %-34s %s%n", name, formula.accept(PRINTER), shown);
        });
    }

    public static void main(String[] args) {
        Spreadsheet sheet = new Spreadsheet();
        BiConsumer<String, Object> set = (name, source) -> sheet.cells.put(name, Formula.of(source));
        set.accept("A1", 1200);
        set.accept("A2", 0.175);
        set.accept("B1", new Call("PRODUCT", "A1", new Call("SUM", 1, "A2"), 1e4));
        set.accept("B2", new Call("MAX", "B1", "Z9", -3L));
        set.accept("B3", new Call("SUM"));
        sheet.print();
        set.accept("A2", "B2");
        sheet.print();
    }
}
