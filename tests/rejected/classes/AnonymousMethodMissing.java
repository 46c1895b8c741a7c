import java.util.Iterator;

class AnonymousMethodMissing {
    Iterator<String> words = new Iterator<>() { // error: missing-implementation
        public boolean hasNext() { return false; }
    };
}
