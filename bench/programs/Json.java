import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

// A recursive-descent JSON parser reads a generated order book again and again.
public class Json {
    static final class Dice {
        private long state;

        Dice(long seed) { state = seed; }

        int roll(int sides) {
            state = state * 48271 % 2147483647;
            return (int) (state % sides);
        }
    }

    static final class Parser {
        private final String text;
        private int position;

        Parser(String text) { this.text = text; }

        private char peek() {
            char c = text.charAt(position);
            while (c == ' ' || c == '\n') c = text.charAt(++position);
            return c;
        }

        private boolean accept(char wanted) {
            if (peek() != wanted) return false;
            position++;
            return true;
        }

        private void expect(char wanted) {
            if (!accept(wanted)) throw new IllegalStateException("expected " + wanted + " at " + position);
        }

        Object value() {
            return switch (peek()) {
                case '{' -> object();
                case '[' -> array();
                case '"' -> string();
                case 't' -> word("true", Boolean.TRUE);
                case 'f' -> word("false", Boolean.FALSE);
                default -> number();
            };
        }

        private Object word(String word, Object meaning) {
            if (!text.startsWith(word, position)) throw new IllegalStateException("expected " + word);
            position += word.length();
            return meaning;
        }

        private Map<String, Object> object() {
            Map<String, Object> members = new HashMap<>();
            expect('{');
            if (accept('}')) return members;
            do {
                String name = string();
                expect(':');
                members.put(name, value());
            } while (accept(','));
            expect('}');
            return members;
        }

        private List<Object> array() {
            List<Object> items = new ArrayList<>();
            expect('[');
            if (accept(']')) return items;
            do {
                items.add(value());
            } while (accept(','));
            expect(']');
            return items;
        }

        private String string() {
            expect('"');
            int start = position;
            StringBuilder unescaped = null;
            for (char c = text.charAt(position); c != '"'; c = text.charAt(position)) {
                if (c == '\\') {
                    if (unescaped == null) unescaped = new StringBuilder();
                    char escape = text.charAt(position + 1);
                    unescaped.append(text.substring(start, position)).append(escape == 'n' ? '\n' : escape);
                    position += 2;
                    start = position;
                } else {
                    position++;
                }
            }
            String rest = text.substring(start, position++);
            return unescaped == null ? rest : unescaped.append(rest).toString();
        }

        private Integer number() {
            int sign = accept('-') ? -1 : 1;
            int magnitude = 0;
            for (char c = text.charAt(position); c >= '0' && c <= '9'; c = text.charAt(++position)) {
                magnitude = magnitude * 10 + (c - '0');
            }
            return sign * magnitude;
        }
    }

    static String orders(int count) {
        Dice dice = new Dice(7);
        StringBuilder out = new StringBuilder("[");
        for (int id = 1; id <= count; id++) {
            if (id > 1) out.append(",\n");
            out.append("{\"id\": " + id + ", \"customer\": \"customer-" + dice.roll(500) + "\", \"paid\": ");
            out.append(dice.roll(2) == 0).append(", \"note\": \"ring \\\"twice\\\"\\nthen wait\", \"lines\": [");
            for (int left = dice.roll(6); left > 0; left--) {
                out.append("{\"product\": \"part-" + dice.roll(9000) + "\", \"change\": " + (dice.roll(200) - 50));
                out.append(left > 1 ? "}, " : "}");
            }
            out.append("]}");
        }
        return out.append("]").toString();
    }

    static long weigh(Object value) {
        if (value instanceof Integer number) return number;
        if (value instanceof String string) return string.length();
        if (value instanceof Boolean flag) return flag ? 1 : 0;
        long weight = 0;
        if (value instanceof List<?> items) {
            for (Object item : items) weight += weigh(item);
        } else {
            for (Map.Entry<?, ?> member : ((Map<?, ?>) value).entrySet()) {
                weight += weigh(member.getKey()) + weigh(member.getValue());
            }
        }
        return weight;
    }

    public static void main(String[] args) {
        double scale = args.length > 0 ? Double.parseDouble(args[0]) : 1;
        int rounds = (int) Math.ceil(120 * scale);
        String text = orders(500);
        long weight = 0;
        for (int round = 0; round < rounds; round++) weight += weigh(new Parser(text).value());
        System.out.println("characters " + text.length());
        System.out.println("weight " + weight);
    }
}
