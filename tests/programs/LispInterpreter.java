import java.util.*;
import java.util.function.*;

public class LispInterpreter {
    interface Procedure extends Function<List<Object>, Object> {}

    static class Scope extends HashMap<String, Object> {
        private final Scope outer;

        Scope(Scope outer) { this.outer = outer; }

        Scope owner(String name) {
            if (containsKey(name)) return this;
            if (outer == null) throw new NoSuchElementException("unbound: " + name);
            return outer.owner(name);
        }
    }

    static Object read(Deque<String> tokens) {
        String token = tokens.removeFirst();
        if (!token.equals("(")) return token.matches("-?[0-9]+") ? (Object) Long.valueOf(token) : token;
        List<Object> list = new ArrayList<>();
        while (!")".equals(tokens.peekFirst())) list.add(read(tokens));
        tokens.removeFirst();
        return list;
    }

    static Object eval(Object form, Scope scope) {
        if (form instanceof String name) return scope.owner(name).get(name);
        if (!(form instanceof List<?> list) || list.isEmpty()) return form;
        switch (list.get(0).toString()) {
            case "quote":
                return list.get(1);
            case "if":
                return eval(list.get((boolean) eval(list.get(1), scope) ? 2 : 3), scope);
            case "define":
            case "set!":
                String target = (String) list.get(1);
                (list.get(0).equals("define") ? scope : scope.owner(target)).put(target, eval(list.get(2), scope));
                return target;
            case "lambda":
                return (Procedure) arguments -> {
                    Scope inner = new Scope(scope);
                    Iterator<Object> values = arguments.iterator();
                    for (Object parameter : (List<?>) list.get(1)) inner.put((String) parameter, values.next());
                    Object result = null;
                    for (Object step : list.subList(2, list.size())) result = eval(step, inner);
                    return result;
                };
        }
        List<Object> values = new ArrayList<>();
        for (Object part : list) values.add(eval(part, scope));
        return ((Procedure) values.remove(0)).apply(values);
    }

    static Procedure arithmetic(LongBinaryOperator operator) {
        return arguments -> operator.applyAsLong((Long) arguments.get(0), (long) arguments.get(1));
    }

    public static void main(String[] args) {
        Scope global = new Scope(null) {{
            put("+", arithmetic(Long::sum));
            put("*", arithmetic((a, b) -> a * b));
            put("/", arithmetic((a, b) -> a / b));
            put("<", (Procedure) a -> (Long) a.get(0) < (Long) a.get(1));
            put("list", (Procedure) ArrayList::new);
        }};
        String program = """
            (define fact (lambda (n) (if (< n 2) 1 (* n (fact (+ n -1))))))
            (fact 20)
            (define counter (lambda (n) (lambda () (set! n (+ n 1)) n)))
            (define tick (counter 10))
            (list (tick) (tick) (quote (a (b 3))) (< 2 1))
            (/ 1 0) (missing 1) (1 2)
            """;
        Deque<String> tokens = new ArrayDeque<>(List.of(program.replaceAll("[()]", " $0 ").strip().split("\\s+")));
        while (!tokens.isEmpty()) {
            try {
                System.out.println(eval(read(tokens), global));
            } catch (ClassCastException e) {
                System.out.println("error: wrong kind of value");
            } catch (Exception e) {
                System.out.println("error: " + e.getMessage());
            }
        }
    }
}
