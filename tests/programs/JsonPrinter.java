import java.util.*;

public class JsonPrinter {
    sealed interface Json permits Null, Bool, Num, Str, Arr, Obj {}
    enum Null implements Json { INSTANCE }
    record Bool(boolean value) implements Json {}
    record Num(double value) implements Json {}
    record Str(String value) implements Json {}
    record Arr(List<? extends Json> items) implements Json {}
    record Obj(Map<String, Json> members) implements Json {}

    static Json wrap(Object value) {
        if (value == null) return Null.INSTANCE;
        if (value instanceof Json json) return json;
        if (value instanceof Boolean b) return new Bool(b);
        if (value instanceof Number n) return new Num(n.doubleValue());
        if (value instanceof CharSequence || value instanceof Character) return new Str(value.toString());
        if (value instanceof Object[] array) return wrap(Arrays.asList(array));
        if (!(value instanceof Iterable<?> iterable)) throw new IllegalArgumentException(value.getClass().getSimpleName());
        var items = new ArrayList<Json>();
        iterable.forEach(item -> items.add(wrap(item)));
        return new Arr(items);
    }

    static Obj object(Object... pairs) {
        var members = new LinkedHashMap<String, Json>();
        for (int i = 0; i < pairs.length; i += 2) members.put((String) pairs[i], wrap(pairs[i + 1]));
        return new Obj(members);
    }

    static String quote(String text) {
        var out = new StringBuilder().append('"');
        for (char c : text.toCharArray()) {
            switch (c) {
                case '"', '\\' -> out.append('\\').append(c);
                case '\n' -> out.append("\\n");
                case '\t' -> out.append("\\t");
                default -> out.append(c < 0x20 || c > 0x7e ? String.format("\\u%04x", (int) c) : c);
            }
        }
        return out.append('"').toString();
    }

    static String print(Json json, int depth) {
        String inner = "\n" + "  ".repeat(depth + 1), outer = "\n" + "  ".repeat(depth);
        if (json instanceof Arr arr) {
            StringJoiner joiner = new StringJoiner(", ", "[", "]");
            for (Json item : arr.items()) joiner.add(print(item, depth));
            return joiner.toString();
        } else if (json instanceof Obj obj) {
            StringJoiner joiner = new StringJoiner("," + inner, "{" + inner, outer + "}").setEmptyValue("{}");
            obj.members().forEach((key, value) -> joiner.add(quote(key) + ": " + print(value, depth + 1)));
            return joiner.toString();
        } else if (json instanceof Num num && num.value() == Math.rint(num.value())) {
            return Long.toString((long) num.value());
        } else if (json instanceof Num num) {
            return String.valueOf(num.value());
        }
        return json instanceof Str s ? quote(s.value()) : json instanceof Bool b ? "" + b.value() : "null";
    }

    public static void main(String[] args) {
        String motto = """
            Caf\u00e9 "Zero"
            \topen late\
            """;
        Json document = object("motto", motto, "rating", 4.25f, "tables", (short) 12, "grade", 'B', "owner", null,
            "menu", List.of(object("dish", new StringBuilder("soup"), "vegan", true), object()),
            "hours", new Integer[][] {{9, 17}, {}});
        System.out.println(print(document, 0));
        System.out.println(wrap(Arrays.asList(1, "x", null)));
        System.out.println(object("a", 1).equals(object("a", 1.0)));
        try {
            wrap(new int[0]);
        } catch (IllegalArgumentException e) {
            System.out.println("cannot wrap " + e.getMessage());
        }
    }
}
