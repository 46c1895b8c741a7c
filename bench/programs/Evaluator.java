// A tree-walking evaluator runs a recursive function and a Collatz search.
public class Evaluator {
    interface Node {
        long evaluate(long[] frame);
    }

    record Constant(long value) implements Node {
        public long evaluate(long[] frame) { return value; }
    }

    record Load(int slot) implements Node {
        public long evaluate(long[] frame) { return frame[slot]; }
    }

    record Store(int slot, Node value) implements Node {
        public long evaluate(long[] frame) { return frame[slot] = value.evaluate(frame); }
    }

    abstract static class Binary implements Node {
        private final Node left;
        private final Node right;

        Binary(Node left, Node right) {
            this.left = left;
            this.right = right;
        }

        abstract long apply(long a, long b);

        public long evaluate(long[] frame) { return apply(left.evaluate(frame), right.evaluate(frame)); }
    }

    static final class Add extends Binary {
        Add(Node left, Node right) { super(left, right); }
        long apply(long a, long b) { return a + b; }
    }

    static final class Multiply extends Binary {
        Multiply(Node left, Node right) { super(left, right); }
        long apply(long a, long b) { return a * b; }
    }

    static final class Divide extends Binary {
        Divide(Node left, Node right) { super(left, right); }
        long apply(long a, long b) { return a / b; }
    }

    static final class Remainder extends Binary {
        Remainder(Node left, Node right) { super(left, right); }
        long apply(long a, long b) { return a % b; }
    }

    static final class Less extends Binary {
        Less(Node left, Node right) { super(left, right); }
        long apply(long a, long b) { return a < b ? 1 : 0; }
    }

    record If(Node condition, Node then, Node otherwise) implements Node {
        public long evaluate(long[] frame) {
            return (condition.evaluate(frame) != 0 ? then : otherwise).evaluate(frame);
        }
    }

    record While(Node condition, Node body) implements Node {
        public long evaluate(long[] frame) {
            while (condition.evaluate(frame) != 0) body.evaluate(frame);
            return 0;
        }
    }

    record Block(Node... steps) implements Node {
        public long evaluate(long[] frame) {
            long last = 0;
            for (Node step : steps) last = step.evaluate(frame);
            return last;
        }
    }

    static final class Function {
        private final int slots;
        private Node body;

        Function(int slots) { this.slots = slots; }

        long call(long argument) {
            long[] frame = new long[slots];
            frame[0] = argument;
            return body.evaluate(frame);
        }
    }

    record Call(Function function, Node argument) implements Node {
        public long evaluate(long[] frame) { return function.call(argument.evaluate(frame)); }
    }

    static Node plus(Node node, long amount) { return new Add(node, new Constant(amount)); }

    static Function fibonacci() {
        Function self = new Function(1);
        Node n = new Load(0);
        Node recurse = new Add(new Call(self, plus(n, -1)), new Call(self, plus(n, -2)));
        self.body = new If(new Less(n, new Constant(2)), n, recurse);
        return self;
    }

    static Function collatzSteps() {
        Function self = new Function(2);
        Node n = new Load(0);
        Node two = new Constant(2);
        Node next = new If(new Remainder(n, two), plus(new Multiply(n, new Constant(3)), 1), new Divide(n, two));
        Node step = new Block(new Store(0, next), new Store(1, plus(new Load(1), 1)));
        self.body = new Block(new Store(1, new Constant(0)), new While(new Less(new Constant(1), n), step), new Load(1));
        return self;
    }

    public static void main(String[] args) {
        double scale = args.length > 0 ? Double.parseDouble(args[0]) : 1;
        int rounds = (int) Math.ceil(60 * scale);
        Function fibonacci = fibonacci();
        Function collatz = collatzSteps();
        long rabbits = 0, steps = 0;
        for (int round = 0; round < rounds; round++) {
            rabbits += fibonacci.call(18 + round % 3);
            for (int i = 1; i <= 150; i++) steps += collatz.call(round * 150 + i);
        }
        System.out.println("fibonacci " + rabbits);
        System.out.println("collatz " + steps);
    }
}
