import java.util.*;
import java.util.function.*;

public class LazyLists {
    static final class Lazy<T> implements Supplier<T> {
        static int forced;
        private Supplier<? extends T> recipe;
        private T value;

        Lazy(Supplier<? extends T> recipe) { this.recipe = recipe; }

        @Override public T get() {
            if (recipe != null) {
                value = recipe.get();
                recipe = null;
                forced++;
            }
            return value;
        }
    }

    record Seq<T>(T head, Lazy<Seq<T>> rest) {
        static <T> Seq<T> cons(T head, Supplier<Seq<T>> rest) { return new Seq<>(head, new Lazy<>(rest)); }
        static <T> Seq<T> iterate(T seed, UnaryOperator<T> next) { return cons(seed, () -> iterate(next.apply(seed), next)); }

        Seq<T> tail() { return rest.get(); }
        <R> Seq<R> map(Function<? super T, ? extends R> f) { return cons(f.apply(head), () -> tail().map(f)); }

        Seq<T> filter(Predicate<? super T> test) {
            Seq<T> at = this;
            while (!test.test(at.head)) at = at.tail();
            final Seq<T> found = at;
            return cons(found.head, () -> found.tail().filter(test));
        }

        <U, R> Seq<R> zip(Seq<U> other, BiFunction<? super T, ? super U, ? extends R> f) {
            return cons(f.apply(head, other.head), () -> tail().zip(other.tail(), f));
        }

        <C extends Collection<? super T>> C take(int count, Supplier<C> factory) {
            C result = factory.get();
            for (Seq<T> at = this; count-- > 0; at = at.tail()) result.add(at.head);
            return result;
        }
    }

    static Seq<Integer> sieve(Seq<Integer> numbers) {
        return Seq.cons(numbers.head(), () -> sieve(numbers.tail().filter(n -> n % numbers.head() != 0)));
    }

    static Seq<Long> fibonacci = Seq.cons(0L, () -> Seq.cons(1L, () -> LazyLists.fibonacci.zip(LazyLists.fibonacci.tail(), Long::sum)));

    static <A, B, C> Function<A, Function<B, C>> curry(BiFunction<A, B, C> f) { return a -> b -> f.apply(a, b); }

    static <T, R> Function<T, R> memoized(BiFunction<Function<T, R>, T, R> body) {
        return new Function<>() {
            final Map<T, R> known = new HashMap<>();

            public R apply(T argument) {
                if (!known.containsKey(argument)) known.put(argument, body.apply(this, argument));
                return known.get(argument);
            }
        };
    }

    public static void main(String[] args) {
        Seq<Integer> naturals = Seq.iterate(1, n -> ++n);
        System.out.println(sieve(naturals.tail()).take(10, ArrayList::new) + " forced " + Lazy.forced);
        Set<Number> distinct = fibonacci.take(12, LinkedHashSet::new);
        System.out.println(distinct);
        System.out.println(naturals.map(curry(String::repeat).apply("ab")).take(3, ArrayDeque::new).peekLast());
        Function<Integer, Long> stairs = memoized((self, n) -> n < 0 ? 0L : n == 0 ? 1L : self.apply(n - 1) + self.apply(n - 2) + self.apply(n - 3));
        System.out.println(stairs.compose(String::length).apply("x".repeat(60)));
        IntFunction<int[]> maker = int[]::new;
        ToIntBiFunction<String, String> finder = String::indexOf;
        System.out.println(maker.apply(finder.applyAsInt("haystack", "st")).length);
    }
}
