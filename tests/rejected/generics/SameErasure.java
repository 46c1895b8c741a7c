import java.util.List;

class SameErasure {
    void load(List<String> names) {}
    void load(List<Integer> numbers) {} // error: duplicate-name
}
