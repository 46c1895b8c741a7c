// Families.cz in plain Java: every node is made by a factory, and the extension casts.
public class Families {
    abstract static class Term {
        abstract long at(long x);
        abstract Term derivative(Algebra algebra);
    }

    static class Constant extends Term {
        final long value;
        Constant(long value) { this.value = value; }
        long at(long x) { return value; }
        Term derivative(Algebra algebra) { return algebra.constant(0); }
    }

    static class Unknown extends Term {
        long at(long x) { return x; }
        Term derivative(Algebra algebra) { return algebra.constant(1); }
    }

    static class Sum extends Term {
        final Term left, right;
        Sum(Term left, Term right) { this.left = left; this.right = right; }
        long at(long x) { return (left.at(x) + right.at(x)) % 10007; }
        Term derivative(Algebra algebra) { return algebra.sum(left.derivative(algebra), right.derivative(algebra)); }
    }

    static class Product extends Term {
        final Term left, right;
        Product(Term left, Term right) { this.left = left; this.right = right; }
        long at(long x) { return left.at(x) * right.at(x) % 10007; }

        Term derivative(Algebra algebra) {
            return algebra.sum(
                algebra.product(left.derivative(algebra), right), algebra.product(left, right.derivative(algebra)));
        }
    }

    static class Algebra {
        Term constant(long value) { return new Constant(value); }
        Term unknown() { return new Unknown(); }
        Term sum(Term left, Term right) { return new Sum(left, right); }
        Term product(Term left, Term right) { return new Product(left, right); }

        Term polynomial(int degree, int seed) {
            if (degree == 0) return constant(seed);
            return sum(product(polynomial(degree - 1, seed + 3), unknown()), constant(seed));
        }
    }

    interface Costly {
        int cost();
    }

    static class CostedConstant extends Constant implements Costly {
        CostedConstant(long value) { super(value); }
        public int cost() { return 1; }
    }

    static class CostedUnknown extends Unknown implements Costly {
        public int cost() { return 1; }
    }

    static class CostedSum extends Sum implements Costly {
        int knownCost;
        CostedSum(Term left, Term right) { super(left, right); }

        public int cost() {
            if (knownCost == 0) knownCost = ((Costly) left).cost() + ((Costly) right).cost() + 1;
            return knownCost;
        }
    }

    static class CostedProduct extends Product implements Costly {
        int knownCost;
        CostedProduct(Term left, Term right) { super(left, right); }

        public int cost() {
            if (knownCost == 0) knownCost = ((Costly) left).cost() + ((Costly) right).cost() + 3;
            return knownCost;
        }
    }

    static class Twice extends Term implements Costly {
        final Term operand;
        int knownCost;
        Twice(Term operand) { this.operand = operand; }
        long at(long x) { return 2 * operand.at(x) % 10007; }
        Term derivative(Algebra algebra) { return ((Costed) algebra).twice(operand.derivative(algebra)); }

        public int cost() {
            if (knownCost == 0) knownCost = ((Costly) operand).cost() + 2;
            return knownCost;
        }
    }

    static class Costed extends Algebra {
        Term constant(long value) { return new CostedConstant(value); }
        Term unknown() { return new CostedUnknown(); }
        Term sum(Term left, Term right) { return new CostedSum(left, right); }
        Term product(Term left, Term right) { return new CostedProduct(left, right); }
        Term twice(Term operand) { return new Twice(operand); }
        Term doubled(int degree, int seed) { return twice(polynomial(degree, seed)); }
    }

    public static void main(String[] args) {
        double scale = args.length > 0 ? Double.parseDouble(args[0]) : 1;
        int rounds = (int) Math.ceil(6000 * scale);
        Algebra plain = new Algebra();
        Costed costed = new Costed();
        long values = 0, costs = 0;
        for (int round = 0; round < rounds; round++) {
            values += plain.polynomial(8, round % 50).derivative(plain).derivative(plain).at(round);
            Term slope = costed.doubled(8, round % 70).derivative(costed).derivative(costed);
            values += slope.at(round);
            costs += ((Costly) slope).cost();
        }
        System.out.println("values " + values);
        System.out.println("costs " + costs);
    }
}
