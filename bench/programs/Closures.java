import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;

// Payroll queries built from map, filter, fold and group, with capturing and composed lambdas.
public class Closures {
    static final class Dice {
        private long state;

        Dice(long seed) { state = seed; }

        int roll(int sides) {
            state = state * 48271 % 2147483647;
            return (int) (state % sides);
        }
    }

    record Employee(String department, int age, int salary) {}

    static <T, R> List<R> map(List<T> items, Function<? super T, ? extends R> function) {
        List<R> result = new ArrayList<>();
        for (T item : items) result.add(function.apply(item));
        return result;
    }

    static <T> List<T> filter(List<T> items, Predicate<? super T> test) {
        List<T> result = new ArrayList<>();
        for (T item : items) {
            if (test.test(item)) result.add(item);
        }
        return result;
    }

    static <T, A> A fold(List<T> items, A start, BiFunction<A, ? super T, A> step) {
        A result = start;
        for (T item : items) result = step.apply(result, item);
        return result;
    }

    static <T, K> Map<K, List<T>> group(List<T> items, Function<? super T, ? extends K> key) {
        Map<K, List<T>> groups = new HashMap<>();
        items.forEach(item -> groups.computeIfAbsent(key.apply(item), k -> new ArrayList<>()).add(item));
        return groups;
    }

    static Predicate<Employee> olderThan(int age) { return employee -> employee.age() > age; }

    static Function<Integer, Integer> raise(int percent) { return pay -> pay + pay * percent / 100; }

    public static void main(String[] args) {
        double scale = args.length > 0 ? Double.parseDouble(args[0]) : 1;
        int rounds = (int) Math.ceil(3000 * scale);
        String[] departments = {"sales", "legal", "design", "support", "research", "finance"};
        Dice dice = new Dice(3);
        List<Employee> staff = new ArrayList<>();
        for (int i = 0; i < 2000; i++) {
            staff.add(new Employee(departments[dice.roll(6)], 20 + dice.roll(45), 2000 + dice.roll(6000)));
        }
        long payroll = 0, peaks = 0;
        for (int round = 0; round < rounds; round++) {
            int ceiling = 5000 + round % 30 * 100;
            List<Employee> chosen = filter(staff, olderThan(20 + round % 20).and(e -> e.salary() < ceiling));
            Function<Employee, Integer> salary = Employee::salary;
            List<Integer> raised = map(chosen, salary.andThen(raise(round % 7)).andThen(pay -> pay - 150));
            payroll += fold(raised, 0, Integer::sum);
            for (List<Employee> team : group(chosen, Employee::department).values()) {
                peaks += fold(team, 0, (best, e) -> Math.max(best, e.salary() + e.age()));
            }
        }
        System.out.println("payroll " + payroll);
        System.out.println("peaks " + peaks);
    }
}
