// Readers, writers, streams of bytes, and files.
import java.io.*;
import java.nio.charset.*;
import java.nio.file.*;
import java.util.*;

public class InputOutput {
    public static void main(String[] arguments) throws Exception {
        show(() -> new BufferedReader(new StringReader("a\r\nb\rc\n\nd")).lines().toList());
        show(() -> { var in = new BufferedReader(new StringReader("a")); in.close(); return in.readLine(); });
        show(() -> { var in = new BufferedReader(new StringReader("abc")); in.read(); in.mark(9); in.read(); in.reset(); return in.readLine(); });
        show(() -> { var in = new StreamTokenizer(new StringReader("x1 = -3.5 + 'a b' / note\n42")); var seen = new ArrayList<Object>(); while (in.nextToken() != StreamTokenizer.TT_EOF) seen.add(in.ttype == StreamTokenizer.TT_NUMBER ? in.nval : in.ttype + ":" + in.sval); return seen; });
        show(() -> { var text = new StringWriter(); try (var out = new PrintWriter(new BufferedWriter(text))) { out.printf("%d%n", 1); out.print(2.5f); out.println('c'); out.append("xyz", 1, 2).write(65); } return text; });
        show(() -> { var bytes = new ByteArrayOutputStream(); var out = new PrintStream(bytes, true, "UTF-8"); out.print("é"); out.write(33); out.println(new char[] {'a'}); return bytes.size() + bytes.toString(StandardCharsets.UTF_8); });
        show(() -> { var bytes = new ByteArrayOutputStream(); var out = new DataOutputStream(bytes); out.writeInt(-2); out.writeDouble(1.5); var in = new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())); return bytes.size() + " " + in.readInt() + in.readDouble() + in.read(); });
        show(() -> new DataInputStream(new ByteArrayInputStream(new byte[2])).readInt());
        show(() -> Base64.getEncoder().encodeToString("héllo".getBytes(StandardCharsets.UTF_8)) + new String(Base64.getDecoder().decode("YQ==")));
        show(() -> Base64.getDecoder().decode("a$"));

        show(() -> Path.of("a", "b", "..", "c.txt").normalize() + " " + Path.of("/a//b/").getParent() + " " + Path.of("a").getParent() + " " + Path.of("/a/b").relativize(Path.of("/a/c/d")) + " " + Path.of("a/b").resolveSibling("c"));
        show(() -> Path.of("a/b").getName(2));
        show(() -> Files.readString(Path.of("missing.txt")));
        show(() -> new FileReader("missing.txt"));
        show(() -> new Scanner(new File("missing.txt")));
        show(() -> new FileWriter("no/such/folder.txt"));
        show(() -> Files.writeString(Path.of("no/such/folder.txt"), ""));
        show(() -> { Files.delete(Path.of("missing.txt")); return 0; });
        Path notes = Path.of("a/b/notes.txt");
        Files.createDirectories(notes.getParent());
        show(() -> Files.readAllLines(Files.write(notes, List.of("one", "twö"))));
        show(() -> Files.size(Files.writeString(notes, "three", StandardOpenOption.APPEND)));
        show(() -> Files.createFile(notes));
        show(() -> Files.createDirectory(Path.of("a")));
        show(() -> new FileInputStream("a"));
        show(() -> { Files.delete(Path.of("a")); return 0; });
        show(() -> Files.copy(notes, Path.of("a/copy.txt")));
        show(() -> Files.move(notes, Path.of("a/copy.txt")));
        show(() -> { try (var paths = Files.walk(Path.of("a"))) { return paths.sorted().toList(); } });
        show(() -> { try (var paths = Files.walk(Path.of("a"), 1)) { return paths.filter(Files::isRegularFile).toList(); } });
        show(() -> { try (var out = new FileWriter(notes.toFile(), true)) { out.write("!"); } try (var lines = Files.lines(notes)) { return lines.toList(); } });
        show(() -> { try (var out = Files.newBufferedWriter(notes, StandardCharsets.UTF_8)) { out.write("x"); out.newLine(); } return Files.readAllBytes(notes); });
        show(() -> Files.readString(Files.write(notes, new byte[] {-1})));
        show(() -> Files.isReadable(notes) + " " + notes.toFile().canRead());
        show(() -> { var file = new File("a", "copy.txt"); return file.getName() + file.length() + file.getParent() + file.isFile() + new File("a").delete() + new File("none").list(); });
        show(() -> { var in = new BufferedReader(new StringReader("x".repeat(8190) + "abcdef")); in.skip(8190); in.mark(5); in.skip(4); in.reset(); return in.readLine(); });
        show(() -> { var in = new StreamTokenizer(new StringReader("a-b -. 1.2.3\r\n\"q\\t\\101\" - 0.1")); in.eolIsSignificant(true); var seen = new ArrayList<Object>(); while (in.nextToken() != StreamTokenizer.TT_EOF) seen.add(in.ttype + " " + in.sval + " " + in.nval + " " + in.lineno()); return seen; });
        show(() -> { var in = new PushbackReader(new StringReader("ab"), 2); in.read(); in.unread(new char[] {'x', 'y'}); return (char) in.read() + new BufferedReader(in).readLine(); });
        show(() -> { var in = new PushbackReader(new StringReader("")); in.unread('a'); in.unread('b'); return 0; });
        for (String made : List.of("a/copy.txt", "a/b/notes.txt", "a/b", "a")) Files.delete(Path.of(made));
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
