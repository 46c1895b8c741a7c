// Member classes are inherited, carry their outer class's type arguments, and may appear in its header.
import java.util.*;
import java.util.Map.Entry;
import static java.lang.Math.*;
import static java.util.Map.entry;

public class MemberClasses {
    static class Chain<T> implements Iterable<Chain<T>.Link> {
        class Link {
            final T value;
            Link(T value) { this.value = value; }
            class Tagged<U> {
                U tag;
                T value() { return value; }
            }
        }
        final List<Link> links = new ArrayList<>();
        public Iterator<Link> iterator() { return links.iterator(); }
    }

    static class Words extends Chain<String> {
        Link add(String word) {
            Link link = new Link(word);
            links.add(link);
            return link;
        }
    }

    static class Ranked implements Comparable<Ranked.Rank> {
        enum Rank { LOW, HIGH }
        public int compareTo(Rank rank) { return rank.ordinal(); }
    }

    interface Early extends Late.Marker { }
    static class Late extends Later { }
    static class Later { interface Marker { int ID = 7; } }

    public static void main(String[] args) {
        Words words = new Words();
        Chain<String>.Link.Tagged<Integer> tagged = words.add("one").new Tagged<>();
        tagged.tag = 1;
        words.add("three");
        int letters = 0;
        for (Words.Link link : words) letters = max(letters, link.value.length());
        Entry<String, Integer> pair = entry(tagged.value(), tagged.tag + letters);
        System.out.println(pair); // prints: one=6
        System.out.println(new Ranked().compareTo(Ranked.Rank.HIGH) + Early.ID); // prints: 8
        class Local { class Part { } }
        System.out.println(new Local().new Part().getClass().getName()); // prints: MemberClasses$1Local$Part
        System.out.println(new Object() { }.getClass().getName()); // prints: MemberClasses$1
    }
}
