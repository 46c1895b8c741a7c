import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.*;

public class Gradebook {
    static class Student {
        private final String id;
        private final List<Integer> marks = new ArrayList<>();
        private String remark;

        Student(String id) { this.id = id; }

        public String getId() { return id; }

        public double getAverage() {
            int sum = 0;
            for (Integer mark : marks) sum += mark;
            return marks.isEmpty() ? 0 : sum / (double) marks.size();
        }

        public char getGrade() {
            return switch ((int) getAverage() / 10) {
                case 10, 9 -> 'A';
                case 8 -> 'B';
                case 7, 6 -> 'C';
                default -> 'F';
            };
        }
    }

    static List<String> cells(String line) {
        List<String> cells = new ArrayList<>();
        StringBuilder cell = new StringBuilder();
        boolean quoted = false;
        for (int i = 0; i < line.length(); i++) {
            char c = line.charAt(i);
            if (c == '"' && quoted && line.startsWith("\"", i + 1)) cell.append(line.charAt(i++));
            else if (c == '"') quoted ^= true;
            else if (c != ',' || quoted) cell.append(c);
            else {
                cells.add(cell.toString());
                cell = new StringBuilder();
            }
        }
        cells.add(cell.toString());
        return cells;
    }

    public static void main(String[] args) throws IOException {
        Path file = Path.of("gradebook.csv");
        Files.writeString(file, "id,remark,marks\ns-04,\"quiet, steady\",88,91,79\ns-11,,95,absent,100\ns-02,\"says \"\"later\"\"\",40,65\ns-09,new\n");
        List<Student> students = new ArrayList<>();
        try {
            List<String> lines = Files.readAllLines(file);
            for (String line : lines.subList(1, lines.size())) {
                Iterator<String> cells = cells(line).iterator();
                Student student = new Student(cells.next());
                student.remark = cells.next();
                cells.forEachRemaining(cell -> {
                    try {
                        student.marks.add(Integer.valueOf(cell));
                    } catch (NumberFormatException e) {
                        System.out.println(student.id + ": " + e.getMessage());
                    }
                });
                students.add(student);
            }
        } finally {
            Files.delete(file);
        }
        students.sort(Comparator.comparing(Student::getGrade).thenComparing(Student::getId, Comparator.reverseOrder()));
        for (Student s : students) System.out.printf("%s %c %6.2f %-14s %s%n", s.id, s.getGrade(), s.getAverage(), s.marks, s.remark.isEmpty() ? "-" : s.remark);
        System.out.println(Files.exists(file));
        try {
            Files.readString(file);
        } catch (IOException e) {
            System.out.println(e);
        }
    }
}
