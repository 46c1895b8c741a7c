import java.util.*;
import java.util.function.*;

public class ParserCombinators {
    record Success<T>(T value, int next) {}
    record Pair<A, B>(A first, B second) {}

    @FunctionalInterface
    interface Parser<T> {
        Optional<Success<T>> parse(String text, int at);

        default <U> Parser<U> flatMap(Function<? super T, ? extends Parser<U>> rest) {
            return (text, at) -> parse(text, at).flatMap(s -> rest.apply(s.value()).parse(text, s.next()));
        }

        default <U> Parser<U> map(Function<? super T, ? extends U> f) { return flatMap(value -> pure(f.apply(value))); }
        default <U> Parser<Pair<T, U>> and(Parser<U> other) { return flatMap(a -> other.map(b -> new Pair<>(a, b))); }
        default Parser<T> or(Parser<T> other) { return (text, at) -> parse(text, at).or(() -> other.parse(text, at)); }

        default Parser<T> between(Parser<?> open, Parser<?> close) {
            return open.flatMap(x -> this).flatMap(value -> close.map(x -> value));
        }

        default Parser<List<T>> many() {
            return (text, at) -> {
                List<T> values = new ArrayList<>();
                for (Optional<Success<T>> step; (step = parse(text, at)).isPresent(); at = step.get().next()) {
                    values.add(step.get().value());
                }
                return Optional.of(new Success<>(values, at));
            };
        }

        default Parser<T> chain(Parser<BinaryOperator<T>> operator) {
            return and(operator.and(this).many()).map(parts -> {
                T result = parts.first();
                for (var step : parts.second()) result = step.first().apply(result, step.second());
                return result;
            });
        }

        static <T> Parser<T> pure(T value) { return (text, at) -> Optional.of(new Success<>(value, at)); }
        static <T> Parser<T> lazy(Supplier<Parser<T>> parser) { return (text, at) -> parser.get().parse(text, at); }

        static Parser<Character> when(Predicate<Character> test) {
            return (text, at) -> at < text.length() && test.test(text.charAt(at))
                ? Optional.of(new Success<>(text.charAt(at), at + 1))
                : Optional.empty();
        }
    }

    static Parser<Character> symbol(char wanted) { return Parser.when(c -> c == wanted); }

    static Parser<BinaryOperator<Integer>> operator(char sign, BinaryOperator<Integer> meaning) { return symbol(sign).map(c -> meaning); }

    static final Parser<Integer> DIGIT = Parser.when(Character::isDigit).map(Character::getNumericValue);
    static final Parser<Integer> NUMBER = DIGIT.flatMap(head -> DIGIT.many().map(tail -> {
        int value = head;
        for (int digit : tail) value = value * 10 + digit;
        return value;
    }));
    static final Parser<Integer> ATOM = NUMBER.or(Parser.lazy(() -> ParserCombinators.SUM).between(symbol('('), symbol(')')));
    static final Parser<Integer> PRODUCT = ATOM.chain(operator('*', Math::multiplyExact).or(operator('/', Math::floorDiv)));
    static final Parser<Integer> SUM = PRODUCT.chain(operator('+', Integer::sum).or(operator('-', (a, b) -> a - b)));

    public static void main(String[] args) {
        for (String text : new String[] {"12+3*4", "(1-8)/2", "2*(3+4)*5-", "x", "99999*99999", "1/(2-2)"}) {
            try {
                System.out.println(text + " -> " + SUM.parse(text, 0));
            } catch (ArithmeticException e) {
                System.out.println(text + " -> " + e.getMessage());
            }
        }
    }
}
