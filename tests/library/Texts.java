// Strings, builders and characters, at their edges.
import java.util.*;
import java.util.stream.*;
import java.nio.charset.*;

public class Texts {
    public static void main(String[] arguments) throws Exception {
        show(() -> "abc".charAt(3));
        show(() -> "abc".charAt(-1));
        show(() -> "abc".substring(4));
        show(() -> "abc".substring(-1));
        show(() -> "abc".substring(2, 1));
        show(() -> "abc".substring(1, 9));
        show(() -> "abc".codePointAt(3));
        show(() -> "abc".codePointBefore(0));
        show(() -> "abc".repeat(-1));
        show(() -> "ab".repeat(0) + "|" + "é".repeat(3) + "日".repeat(2));
        show(() -> "a,b,,c,,".split(","));
        show(() -> "a,b,,c,,".split(",", -1));
        show(() -> ",a".split(","));
        show(() -> "".split(",").length);
        show(() -> " a  b ".split("\\s+"));
        show(() -> "abc".split(""));
        show(() -> "a1b22c".split("\\d", 2));
        show(() -> "a.b".split(".").length);
        show(() -> "a|b".split("|"));
        show(() -> "oneTwoThree".split("(?=[A-Z])"));
        show(() -> "a+b".split("+"));
        show(() -> "boo:and:foo".split("o", -2));
        show(() -> "abc".replace("", "-"));
        show(() -> "aaa".replace("aa", "b"));
        show(() -> "straße".toUpperCase() + "İ".toLowerCase().length() + "ΟΔΟΣ".toLowerCase());
        show(() -> "ÿµ".toUpperCase());
        show(() -> "\u2003 x \u00a0".strip().length());
        show(() -> "a\n\n b\r\nc".lines().toList());
        show(() -> "a\n b".indent(2) + "  a\n b".indent(-1));
        show(() -> "  a\n    b\n  c".stripIndent());
        show(() -> "apple".compareTo("apricot") + " " + "a".compareTo("abc") + " " + "Z".compareToIgnoreCase("a"));
        show(() -> "hello".indexOf("", 9) + " " + "hello".lastIndexOf("l", 2) + " " + "hello".lastIndexOf("") + " " + "hello".indexOf('l', -3));
        show(() -> "a😀b".indexOf(0x1F600) + " " + "a😀b".codePointCount(0, 4) + " " + "a😀b".chars().count());
        show(() -> "a😀b".codePoints().mapToObj(Character::toString).toList());
        show(() -> "polygenelubricants".hashCode() + " " + "日本語".hashCode());
        show(() -> "héllo".getBytes(StandardCharsets.UTF_8));
        show(() -> "héllo日".getBytes(StandardCharsets.US_ASCII));
        show(() -> "x".getBytes("nope"));
        show(() -> new String(new byte[] {104, -61}, StandardCharsets.UTF_8));
        show(() -> new String(new char[] {'a', 'b'}, 1, 2));
        show(() -> String.valueOf(new char[] {'a', 'b'}, 1, 1));
        show(() -> String.join("-", Arrays.asList("a", null)));
        show(() -> "abc".contentEquals(new StringBuilder("abc")) + " " + "abc".equalsIgnoreCase("ABC") + " " + "abc".regionMatches(true, 1, "xBC", 1, 2));
        show(() -> "abc".startsWith("", 3) + " " + "abc".startsWith("a", -1) + " " + "abc".endsWith("xabc"));
        show(() -> new String("ab") == "ab" || new String("ab").intern() != "ab");
        show(() -> "abc".toUpperCase(Locale.ROOT).chars().sum());
        show(() -> "abc".subSequence(1, 5));
        show(() -> "x".compareTo("x".concat("")) + "x".transform(s -> s + s));

        show(() -> new StringBuilder("abc").charAt(3));
        show(() -> new StringBuilder("abc").deleteCharAt(3));
        show(() -> new StringBuilder().deleteCharAt(-1));
        show(() -> new StringBuilder("abc").insert(4, "x"));
        show(() -> new StringBuilder("abc").insert(4, 'x'));
        show(() -> new StringBuilder("abc").delete(2, 1));
        show(() -> new StringBuilder("abc").delete(1, 99));
        show(() -> new StringBuilder("abc").replace(4, 5, "x"));
        show(() -> new StringBuilder("abc").substring(4));
        show(() -> new StringBuilder("abc").append("xyz", 2, 4));
        show(() -> new StringBuilder("abc").append(new char[2], 1, 4));
        show(() -> { var text = new StringBuilder("abc"); text.setLength(-1); return text; });
        show(() -> { var text = new StringBuilder("abc"); text.setCharAt(5, 'x'); return text; });
        show(() -> new StringBuilder(-1));
        show(() -> new StringBuilder("a😀b").reverse());
        show(() -> new StringBuilder().append(1.0f).append(1e10).append(Long.MIN_VALUE).append(Integer.MIN_VALUE).append(-7).append((Object) null).append('c').append(0));
        show(() -> new StringBuilder("abc").capacity() + " " + new StringBuilder().append("x".repeat(17)).capacity());
        show(() -> new StringBuilder("ab").compareTo(new StringBuilder("ac")) + " " + new StringBuilder("abab").lastIndexOf("ab"));
        show(() -> new StringBuilder("abc").chars().map(c -> c + 1).collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append));
        show(() -> new StringBuffer("abc").insert(1, 2.5).append(new StringBuffer("z")).reverse().isEmpty());
        show(() -> new StringJoiner(", ", "[", "]").setEmptyValue("none").length());
        show(() -> new StringJoiner("-").add("a").merge(new StringJoiner("+", "(", ")").add("b").add("c")));
        show(() -> Collections.list(new StringTokenizer("a+b - c", "+- ", true)));
        show(() -> new StringTokenizer(" ").nextToken());

        show(() -> Character.getNumericValue('z') + " " + Character.getNumericValue('-') + " " + Character.digit('8', 8) + " " + (int) Character.forDigit(11, 10));
        show(() -> Character.isLetter('é') + " " + Character.isDigit('٣') + " " + Character.isWhitespace('\u00a0') + " " + Character.isUpperCase('Ω'));
        show(() -> Character.toUpperCase('ß') + "" + Character.toLowerCase('Σ') + Character.toUpperCase(97));
        show(() -> Character.getType('A') == Character.UPPERCASE_LETTER && Character.getType('$') == Character.CURRENCY_SYMBOL);
        show(() -> "a1 _-(.+\u0301\n".chars().map(Character::getType).toArray());
        show(() -> Character.toChars(-1));
        show(() -> Character.toString(0x110000));
        show(() -> Character.valueOf('a').compareTo('d') + " " + (Character.valueOf('a') == Character.valueOf('a')));

        show(() -> String.valueOf((Object) null) + String.valueOf(1.0f) + String.valueOf(new char[0]) + Objects.toString(null, "d") + Objects.hashCode(null));
        show(() -> "a\tb".split("\t").length + " " + "a  b".split(" ").length + " " + "a^b".split("\\^").length + " " + "1+2".split("[+]")[1] + "a]b".split("]")[1] + "a}b".split("}")[1]);
        show(() -> "abc".split("(?<=.)"));
        show(() -> "a,b".split(",", 1));
        show(() -> "x".repeat(3).indent(0) + "".indent(2).length() + "\n".lines().count());
    }

    static void show(java.util.concurrent.Callable<Object> probe) {
        Object result;
        try {
            result = probe.call();
        } catch (Exception thrown) {
            result = thrown;
        }
        String text = java.util.Arrays.deepToString(new Object[] {result});
        System.out.println(text.substring(1, text.length() - 1).replace("\n", "\\n").replace("\r", "\\r"));
    }
}
