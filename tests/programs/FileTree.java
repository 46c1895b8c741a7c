import java.util.*;
import java.util.function.Predicate;

public class FileTree {
    static abstract class Node {
        final String name;
        Folder parent;

        Node(String name) { this.name = name; }

        abstract long size();
        abstract Node copy();
        String path() { return parent == null ? "" : parent.path() + "/" + name; }
        void find(Predicate<? super Node> test, Collection<String> found) { if (test.test(this)) found.add(path()); }
        void print(String indent, boolean last) { System.out.println(indent + (last ? "`-- " : "|-- ") + name + " " + human(size())); }
    }

    static class File extends Node {
        private final long bytes;

        File(String name, long bytes) { super(name); this.bytes = bytes; }
        long size() { return bytes; }
        File copy() { return new File(name, bytes); }
    }

    static class Folder extends Node {
        private final Map<String, Node> children = new TreeMap<>(Comparator.comparing(String::toLowerCase));

        Folder(String name) { super(name); }

        <N extends Node> N add(N child) {
            child.parent = this;
            children.put(child.name, child);
            return child;
        }

        Folder open(String path) {
            if (path.isEmpty()) return this;
            String[] parts = path.split("/", 2);
            Node next = switch (parts[0]) {
                case "." -> this;
                case ".." -> parent != null ? parent : this;
                default -> children.containsKey(parts[0]) ? children.get(parts[0]) : add(new Folder(parts[0]));
            };
            if (!(next instanceof Folder folder)) throw new IllegalArgumentException(next.path() + " is not a folder");
            return parts.length == 1 ? folder : folder.open(parts[1]);
        }

        long size() {
            long total = 0;
            for (Node child : children.values()) total += child.size();
            return total;
        }

        Folder copy() {
            Folder copy = new Folder(name);
            children.values().forEach(child -> copy.add(child.copy()));
            return copy;
        }

        @Override void find(Predicate<? super Node> test, Collection<String> found) {
            Runnable self = () -> super.find(test, found);
            self.run();
            for (Node child : children.values()) child.find(test, found);
        }

        @Override void print(String indent, boolean last) {
            super.print(indent, last);
            for (Iterator<Node> it = children.values().iterator(); it.hasNext(); ) it.next().print(indent + (last ? "    " : "|   "), !it.hasNext());
        }
    }

    static String human(long bytes) {
        if (bytes < 1024) return bytes + " B";
        int unit = (63 - Long.numberOfLeadingZeros(bytes)) / 10;
        return String.format("%.1f %ciB", (double) bytes / (1L << unit * 10), " KMGT".charAt(unit));
    }

    public static void main(String[] args) {
        Folder root = new Folder("root");
        root.open("home/docs").add(new File("notes.txt", 900));
        root.open("home/./docs/../Videos").add(new File("launch.mp4", 3L << 30));
        root.open("HOME/docs").add(new File("Budget.TXT", 15_360));
        root.open("backup").add(root.open("home/docs").copy()).add(new File("log", 0));
        root.print("", true);
        Predicate<Node> isFile = File.class::isInstance;
        List<String> found = new ArrayList<>();
        root.find(isFile.and(node -> node.name.toLowerCase().endsWith(".txt")).or(node -> node.size() == 0), found);
        System.out.println(found);
        try {
            root.open("home/docs/notes.txt/more");
        } catch (IllegalArgumentException e) {
            System.out.println(e.getMessage());
        }
    }
}
