import java.util.*;
import java.util.function.DoubleBinaryOperator;

public class ShuntingYard {
    enum Operator implements DoubleBinaryOperator {
        PLUS('+', 1, Double::sum),
        MINUS('-', 1, (a, b) -> a - b),
        TIMES('*', 2, (a, b) -> a * b),
        DIVIDE('/', 2, (a, b) -> a / b),
        POWER('^', 3, Math::pow) {
            @Override boolean yieldsTo(Operator other) { return false; }
        };

        private static final Map<Character, Operator> BY_SYMBOL = new HashMap<>();

        static {
            for (Operator operator : values()) BY_SYMBOL.put(operator.symbol, operator);
        }

        final char symbol;
        final int precedence;
        private final DoubleBinaryOperator function;

        Operator(char symbol, int precedence, DoubleBinaryOperator function) {
            this.symbol = symbol;
            this.precedence = precedence;
            this.function = function;
        }

        static Optional<Operator> of(char symbol) { return Optional.ofNullable(BY_SYMBOL.get(symbol)); }
        boolean yieldsTo(Operator other) { return other.precedence >= precedence; }
        @Override public double applyAsDouble(double a, double b) { return function.applyAsDouble(a, b); }
    }

    static Queue<Object> toPostfix(String text) {
        Queue<Object> output = new LinkedList<>();
        Stack<Object> pending = new Stack<>();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (Character.isWhitespace(c)) continue;
            if (Character.isDigit(c)) {
                int start = i;
                while (i + 1 < text.length() && (Character.isDigit(text.charAt(i + 1)) || text.charAt(i + 1) == '.')) i++;
                output.offer(Double.valueOf(text.substring(start, i + 1)));
            } else if (c == '(') {
                pending.push(c);
            } else if (c == ')') {
                while (!pending.peek().equals('(')) output.offer(pending.pop());
                pending.pop();
            } else {
                Operator operator = Operator.of(c).orElseThrow(() -> new NoSuchElementException("no operator " + c));
                while (!pending.empty() && pending.peek() instanceof Operator top && operator.yieldsTo(top)) {
                    output.offer(pending.pop());
                }
                pending.push(operator);
            }
        }
        while (!pending.isEmpty()) output.offer(pending.pop());
        return output;
    }

    static double evaluate(Queue<Object> postfix) {
        Deque<Double> values = new ArrayDeque<>();
        for (Object token : postfix) {
            if (token instanceof Number number) {
                values.push(number.doubleValue());
            } else {
                double right = values.pop();
                values.push(((Operator) token).applyAsDouble(values.pop(), right));
            }
        }
        return values.getFirst();
    }

    public static void main(String[] args) {
        String[] inputs = {"1 + 2 * 3", "2 ^ 3 ^ 2", "(0.1 + 0.2) * 10", "1 / 0", "10 ^ 7 - 4 - 3", "2 ^ 70", "3 % 2", "1 + 2)", "1.2.3", "4 *"};
        for (String input : inputs) {
            try {
                Queue<Object> postfix = toPostfix(input);
                System.out.println(input + " => " + postfix + " = " + evaluate(postfix));
            } catch (RuntimeException e) {
                System.out.println(input + " => " + e.getClass().getName() + ": " + e.getMessage());
            }
        }
    }
}
