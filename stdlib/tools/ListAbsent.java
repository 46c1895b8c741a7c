// Writes the lists from which the compiler knows what Java has and the library lacks.
// Run it from the repository's root, on JDK 17, after publishing: java stdlib/tools/ListAbsent.java
import java.lang.reflect.*;
import java.net.URI;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;

public class ListAbsent {
    static final Path OUTPUT = Path.of("compiler/src/declare");
    static final List<String> MODULES = List.of("java.base", "java.logging", "java.sql");

    /** The lines of `published.txt`, by class. */
    static final Map<String, List<String>> published = new TreeMap<>();

    public static void main(String[] arguments) throws Exception {
        List<String> facts = null;
        for (String line : Files.readAllLines(Path.of("stdlib/published.txt"))) {
            if (line.startsWith(" ")) facts.add(line.trim());
            else published.put(line, facts = new ArrayList<>());
        }
        write("jdk_classes.txt", absentClasses());
        write("jdk_members.txt", absentMembers());
    }

    static void write(String file, Map<String, Set<String>> lists) throws Exception {
        Stream<String> lines = lists.entrySet().stream().map(list -> list.getKey() + " " + String.join(" ", list.getValue()));
        Files.write(OUTPUT.resolve(file), lines.toList());
    }

    static Map<String, Set<String>> absentClasses() throws Exception {
        Map<String, Set<String>> byPackage = new TreeMap<>();
        for (String module : MODULES) {
            Path root = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("modules", module);
            for (Path file : Files.walk(root.resolve("java")).toList()) {
                String path = root.relativize(file).toString();
                if (!path.endsWith(".class") || path.contains("$")) continue;
                Class<?> type = publicClass(path.replace(".class", "").replace('/', '.'));
                if (type != null && !published.containsKey(type.getName())) add(byPackage, type.getPackageName(), type.getSimpleName());
            }
        }
        return byPackage;
    }

    static Map<String, Set<String>> absentMembers() {
        Map<String, Set<String>> byClass = new TreeMap<>();
        for (String name : published.keySet()) {
            Class<?> type = publicClass(name);
            if (type == null) continue;
            Set<String> present = presentMembers(name);
            List<Member> members = new ArrayList<>(List.of(type.getFields()));
            members.addAll(List.of(type.getMethods()));
            members.addAll(List.of(type.getConstructors()));
            for (Member member : members) {
                Class<?> owner = member.getDeclaringClass();
                boolean isListedAbove = owner != type && published.containsKey(owner.getName());
                if (!isListedAbove && !present.contains(key(member))) add(byClass, name, key(member));
            }
        }
        return byClass;
    }

    /** A field's name, or a method's with its number of parameters. */
    static String key(Member member) {
        if (!(member instanceof Executable code)) return member.getName();
        return (code instanceof Method ? code.getName() : "<init>") + "/" + code.getParameterCount();
    }

    static Set<String> presentMembers(String name) {
        Set<String> keys = new HashSet<>();
        List<String> above = new ArrayList<>(name.equals("java.lang.Object") ? List.of() : List.of("java.lang.Object"));
        for (String fact : published.get(name)) {
            if (fact.startsWith("is a ")) above.add(fact.substring("is a ".length()));
            String[] parts = fact.replaceFirst("^static ", "").replaceFirst(": .*", "").split("[(,)]");
            keys.add(fact.contains("(") ? parts[0] + "/" + (parts.length - 1) : parts[0]);
        }
        for (String parent : above) presentMembers(parent).stream().filter(key -> !key.startsWith("<init>")).forEach(keys::add);
        return keys;
    }

    static Class<?> publicClass(String name) {
        try {
            Class<?> type = Class.forName(name, false, ClassLoader.getPlatformClassLoader());
            return Modifier.isPublic(type.getModifiers()) ? type : null;
        } catch (ClassNotFoundException notJavas) {
            return null;
        }
    }

    static void add(Map<String, Set<String>> lists, String heading, String item) {
        lists.computeIfAbsent(heading, unseen -> new TreeSet<>()).add(item);
    }
}
