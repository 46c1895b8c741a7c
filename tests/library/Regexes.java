// Regular expressions and `Scanner`.
import java.util.*;
import java.util.regex.*;

public class Regexes {
    static List<String> all(String regex, String text) { return Pattern.compile(regex).matcher(text).results().map(MatchResult::group).toList(); }

    public static void main(String[] arguments) throws Exception {
        show(() -> all("\\b\\w+\\b", "it's a_b, café 42"));
        show(() -> all("[+-]?\\d+(\\.\\d+)?([eE][+-]?\\d+)?", "1 -2.5 +3e10 4.e"));
        show(() -> all("\"(?:[^\"\\\\]|\\\\.)*\"", "a \"b\\\"c\" \"\""));
        show(() -> all("<.+?>", "<a><b>") + "" + all("a*+a", "aaa") + all("(?>a|ab)c", "abc ac") + all("a{2,3}", "aaaaaaa"));
        show(() -> all("a*", "baab"));
        show(() -> all("(?i)straße|É", "STRAßE é") + "" + all("(?iu)É", "é"));
        show(() -> all("(?m)^\\w+$", "a\r\nb\nc d") + "" + all("(?s)a.b", "a\nb") + all("a$", "a\n"));
        show(() -> all("(?<=\\$)\\d+(?!\\.)", "$12 $3.5 7") + "" + all("(?<!a|bc)d", "ad bcd cd"));
        show(() -> all("(\\w)\\1", "bookkeeper") + "" + all("(?<q>['\"]).*?\\k<q>", "'a\"b' \"c\""));
        show(() -> all("[a-z&&[^aeiou]]+", "strength") + "" + all("[\\]\\-^]", "a]-^") + all("[^\\s,]+", "a, b") + all("[\\w.-]+", "a.b-c d"));
        show(() -> all("\\p{Lu}\\p{L}+|\\p{Punct}|\\p{IsGreek}+|\\p{javaDigit}", "Émile! αβ 7") + "" + all("\\P{Alpha}+", "ab12"));
        show(() -> all("\\Qa.b\\E|\\x41|\\u0042|\\t|\\R|\\h", "a.b AB axb").size());
        show(() -> all("(?x) a b # note\n c", "abc") + "" + all(".", "😀x") + all("\\Ga", "aaba"));
        show(() -> "2024-03-09".replaceAll("(\\d+)-(\\d+)-(?<day>\\d+)", "${day}/$2/$1 \\$"));
        show(() -> "1234567".replaceAll("(\\d)(?=(\\d{3})+$)", "$1,") + "abc".replaceAll("", "-") + "abc".replaceFirst("b*", "X"));
        show(() -> "a".replaceAll("a", "$2"));
        show(() -> "a".replaceAll("a", "$"));
        show(() -> "a".replaceAll("a", "\\"));
        show(() -> "a".replaceAll("a", "${x}"));
        show(() -> "a".replaceAll("a", "$x"));
        show(() -> Pattern.compile("(a"));
        show(() -> Pattern.compile("a)"));
        show(() -> Pattern.compile("[a"));
        show(() -> Pattern.compile("*a"));
        show(() -> Pattern.compile("a{2,1}"));
        show(() -> Pattern.compile("a{"));
        show(() -> Pattern.compile("[z-a]"));
        show(() -> Pattern.compile("\\y"));
        show(() -> Pattern.compile("\\"));
        show(() -> Pattern.compile("\\p{Nope}"));
        show(() -> Pattern.compile("a").matcher("a").group());
        show(() -> { var found = Pattern.compile("a").matcher("b"); found.find(); return found.start(); });
        show(() -> { var found = Pattern.compile("(a)|(b)").matcher("b"); found.find(); return found.group(1) + found.start(1) + found.end(2) + found.groupCount(); });
        show(() -> { var found = Pattern.compile("a").matcher("a"); found.find(); return found.group(1); });
        show(() -> { var found = Pattern.compile("a").matcher("a"); found.find(); return found.group("x"); });
        show(() -> { var found = Pattern.compile("\\d+").matcher("a1b22"); var text = new StringBuffer(); while (found.find()) found.appendReplacement(text, "<$0>"); return found.appendTail(text); });
        show(() -> { var found = Pattern.compile("^\\d+").matcher("ab12cd").region(2, 5); return found.lookingAt() + found.group() + found.end() + found.matches(); });
        show(() -> { var found = Pattern.compile("a+").matcher("baa"); found.find(); return found; });
        show(() -> Pattern.compile("\\w+").matcher("ab cd").replaceAll(found -> found.group().toUpperCase()));
        show(() -> Pattern.compile("\\s*,\\s*").splitAsStream("a , b,,").toList() + Pattern.quote("a\\Eb") + Matcher.quoteReplacement("$\\"));
        show(() -> "ab".repeat(300).matches("(a|b)*") + " " + "Passw0rd!".matches("^(?=.*[A-Z])(?=.*\\d)(?=.*[^\\w\\s]).{8,}$"));

        show(() -> { var in = new Scanner("12 x\nrest of line\n3.5 true"); return List.of(in.nextInt(), in.hasNextInt(), in.next(), in.nextLine(), in.nextLine(), in.nextDouble(), in.nextBoolean(), in.hasNext(), in.hasNextLine()); });
        show(() -> new Scanner("x").nextInt());
        show(() -> new Scanner("99999999999").nextInt());
        show(() -> new Scanner("").nextInt());
        show(() -> new Scanner("").nextLine());
        show(() -> new Scanner("1.5").nextLong());
        show(() -> new Scanner("1,234 +5 -0 007").nextInt());
        show(() -> { var in = new Scanner("+5 -0 007 -2147483648 ff 1e3 -.5 1,000.5"); return List.of(in.nextInt(), in.nextInt(), in.nextLong(), in.nextInt(), in.nextInt(16), in.nextDouble(), in.nextDouble(), in.nextDouble()); });
        show(() -> { var in = new Scanner("  bad\nnext"); try { in.nextInt(); } catch (InputMismatchException wrong) { return "[" + in.nextLine() + "]"; } return 0; });
        show(() -> { var in = new Scanner("1 \n"); in.nextInt(); return in.hasNext() + " " + in.hasNextLine() + "[" + in.nextLine() + "]" + in.hasNextLine(); });
        show(() -> new Scanner("a,b,,c\n").useDelimiter(",").tokens().toList());
        show(() -> new Scanner("all\nof it").useDelimiter("\\A").next());
        show(() -> { var in = new Scanner("a"); in.close(); return in.next(); });
        show(() -> new Scanner("12 -7 ".repeat(900)).tokens().count() + " " + new Scanner("x".repeat(9000)).next().length());
        show(() -> { var in = new Scanner("- 2147483648 -9223372036854775808"); return List.of(in.hasNextLong(), in.next(), in.hasNextInt(), in.nextLong(), in.nextLong()); });

        show(() -> new Scanner("1 2\n").nextLine() + new Scanner("a\r\nb").tokens().toList() + new Scanner("NaN").nextDouble());
        show(() -> new Scanner("abc").nextDouble());
        show(() -> new Scanner("3000000000").hasNextInt());
        show(() -> all("^a|b", "aab") + "" + all("(^a)+", "aa") + all("(?m)^a", "a\na") + all("\\bb", "ab b") + all("(?<=a)b", "bab"));
        show(() -> { var found = Pattern.compile("(?<!b)\\d+$").matcher("ab123日").region(2, 4); return found.find() + found.group() + found.start() + found.find(); });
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
