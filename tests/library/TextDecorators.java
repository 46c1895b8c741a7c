// Readers, writers and streams that a program defines, and standard streams that it replaces.
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import java.util.regex.*;
import java.util.stream.*;

public class TextDecorators {
    static class Shouting extends FilterReader {
        Shouting(Reader source) { super(source); }
        @Override public int read(char[] target, int offset, int limit) throws IOException {
            int count = super.read(target, offset, limit);
            for (int i = 0; i < count; i++) target[offset + i] = Character.toUpperCase(target[offset + i]);
            return count;
        }
    }

    static class Numbering extends Writer {
        private final Appendable target;
        private int line;
        private boolean atStart = true;
        Numbering(Appendable target) { this.target = target; }
        @Override public void write(char[] chars, int offset, int count) throws IOException {
            for (char c : Arrays.copyOfRange(chars, offset, offset + count)) {
                if (atStart) target.append(String.format("%02d| ", ++line));
                target.append(c);
                atStart = c == '\n';
            }
        }
        @Override public void flush() {}
        @Override public void close() throws IOException { target.append("closed\n"); }
    }

    static class Masking extends FilterOutputStream {
        Masking(OutputStream target) { super(target); }
        @Override public void write(int b) throws IOException { out.write(Character.isDigit(b) ? '#' : b); }
    }

    static String expand(String template, Map<String, ?> values) {
        Matcher hole = Pattern.compile("\\$\\{(?<key>\\w+)(?::([^}]*))?}").matcher(template);
        return hole.replaceAll(found -> Matcher.quoteReplacement(Objects.toString(values.get(found.group(1)), found.group(2))));
    }

    public static void main(String[] args) throws Exception {
        try (var in = new BufferedReader(new Shouting(new StringReader("one\ntwo"))); var out = new PrintWriter(new Numbering(System.out))) {
            in.lines().forEach(out::println);
        }

        PrintStream original = System.out;
        var captured = new ByteArrayOutputStream();
        System.setOut(new PrintStream(new Masking(captured), true));
        System.out.printf("card %d", 4111);
        System.setOut(original);
        System.out.println(captured);

        System.setIn(new ByteArrayInputStream("3 4.5\nrest".getBytes(StandardCharsets.UTF_8)));
        try (Scanner in = new Scanner(System.in)) {
            System.out.println(in.nextInt() * in.nextDouble() + in.nextLine() + in.next());
        }

        var trace = new StringWriter();
        new IllegalStateException("outer", new IOException("inner")).printStackTrace(new PrintWriter(trace, true));
        trace.toString().lines().map(String::strip).forEach(System.out::println);

        Path folder = Files.createTempDirectory("decorators");
        Path letter = Files.writeString(folder.resolve("letter.txt"), expand("Dear ${name}, you owe ${sum:$0}.\n", Map.of("name", "Zoë")));
        try (var out = new PrintWriter(Files.newBufferedWriter(letter, StandardOpenOption.APPEND))) {
            out.println("Regards");
        }
        try (Scanner in = new Scanner(letter, StandardCharsets.UTF_8)) {
            while (in.hasNextLine()) System.out.println(in.nextLine());
        }
        try (Stream<Path> all = Files.walk(folder)) {
            System.out.println(all.sorted(Comparator.reverseOrder()).map(Path::toFile).map(File::delete).toList() + " " + Files.exists(folder));
        }

        var settings = new Properties();
        settings.load(new StringReader("# defaults\nport = 80\nmotd: hello \\\n   world\npath=a\\=b\\u0021\nempty\n"));
        settings.setProperty("port", "8080");
        for (String key : new TreeSet<>(settings.stringPropertyNames())) System.out.println(key + "=" + settings.getProperty(key));
        System.out.println(settings.getProperty("host", "none") + " " + settings);
    }
}
