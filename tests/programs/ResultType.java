import java.util.*;
import java.util.function.*;

public class ResultType {
    sealed interface Result<T> {
        record Ok<T>(T value) implements Result<T> {}
        record Failed<T>(List<String> problems) implements Result<T> {}

        static <T> Result<T> ok(T value) { return new Ok<>(value); }
        static <T> Result<T> fail(String problem) { return new Failed<>(Collections.singletonList(problem)); }

        static <T> Result<T> attempt(Supplier<? extends T> action) {
            try {
                return ok(action.get());
            } catch (RuntimeException e) {
                return fail(e.getMessage());
            }
        }

        default <R> R fold(Function<? super T, ? extends R> success, Function<List<String>, ? extends R> failure) {
            if (this instanceof Ok<T> ok) return success.apply(ok.value());
            return failure.apply(((Failed<T>) this).problems());
        }

        default <R> Result<R> then(Function<? super T, Result<R>> next) { return fold(next, Failed::new); }
        default <R> Result<R> map(Function<? super T, ? extends R> f) { return then(f.andThen(Result::ok)); }
        default Result<T> check(Predicate<? super T> test, String problem) { return then(v -> test.test(v) ? this : fail(problem)); }
        private List<String> complaints() { return fold(v -> List.of(), Function.identity()); }

        static <A, B, C, R> Result<R> all(Result<A> a, Result<B> b, Result<C> c, Function3<A, B, C, R> combine) {
            List<String> problems = new ArrayList<>();
            for (Result<?> part : List.of(a, b, c)) problems.addAll(part.complaints());
            return problems.isEmpty() ? a.then(x -> b.then(y -> c.map(z -> combine.apply(x, y, z)))) : new Failed<>(problems);
        }
    }

    interface Function3<A, B, C, R> { R apply(A a, B b, C c); }

    record Server(String host, int port, boolean secure) {}

    static Result<String> field(Map<String, String> form, String name) {
        return Optional.ofNullable(form.get(name)).map(String::strip).filter(s -> !s.isEmpty())
            .map(Result::ok).orElseGet(() -> Result.fail(name + " is missing"));
    }

    static Result<Server> validate(Map<String, String> form) {
        return Result.all(
            field(form, "host").check(host -> host.matches("[a-z]+(\\.[a-z]+)*"), "host is malformed"),
            field(form, "port").then(text -> Result.attempt(() -> Integer.parseInt(text))).check(port -> port < 65536, "port is too high"),
            Result.ok(form.get("secure")).map(Boolean::parseBoolean),
            Server::new);
    }

    public static void main(String[] args) {
        List<Map<String, String>> forms = List.of(
            Map.of("host", " files.example ", "port", "443", "secure", "TRUE"),
            Map.of("host", "Bad_Host", "port", "eighty"),
            Map.ofEntries(Map.entry("port", "70000")),
            Collections.emptyMap());
        for (var form : forms) {
            Result<Server> result = validate(form);
            System.out.println(result);
            String summary = result.fold(server -> (server.secure() ? "tls:" : "tcp:") + server.port(), problems -> problems.size() + " problem(s)");
            System.out.println("  " + summary);
        }
    }
}
