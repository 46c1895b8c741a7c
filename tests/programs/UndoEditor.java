import java.util.*;
import java.util.function.UnaryOperator;

public class UndoEditor {
    private final StringBuilder text = new StringBuilder();
    private final Deque<Command> done = new LinkedList<>(), undone = new LinkedList<>();

    abstract class Command {
        abstract void apply();
        abstract void revert();

        final void run() {
            apply();
            done.push(this);
            undone.clear();
        }
    }

    class Insert extends Command {
        final int at;
        final String piece;

        Insert(int at, String piece) { this.at = at; this.piece = piece; }
        void apply() { text.insert(at, piece); }
        void revert() { text.delete(at, at + piece.length()); }
    }

    class Delete extends Insert {
        Delete(int from, int to) { super(from, text.substring(from, to)); }
        void apply() { super.revert(); }
        void revert() { super.apply(); }
    }

    Command transform(UnaryOperator<String> change) {
        return new Command() {
            String saved;

            void apply() {
                saved = text.toString();
                text.replace(0, text.length(), change.apply(saved));
            }

            void revert() { text.replace(0, text.length(), saved); }
        };
    }

    Command macro(Command... steps) {
        class Macro extends Command {
            void apply() { for (Command step : steps) step.apply(); }
            void revert() { for (int i = steps.length - 1; i >= 0; --i) steps[i].revert(); }
        }
        return new Macro();
    }

    boolean undo() {
        if (done.isEmpty()) return false;
        undone.push(done.pop());
        undone.peek().revert();
        return true;
    }

    void redo() {
        Command command = undone.pop();
        command.apply();
        done.push(command);
    }

    @Override public String toString() { return "[" + text + "] " + done.size() + "/" + undone.size(); }

    public static void main(String[] args) {
        UndoEditor editor = new UndoEditor();
        editor.new Insert(0, "the quick fox").run();
        editor.new Insert(editor.text.indexOf("fox"), "brown ").run();
        editor.new Delete(0, 4).run();
        editor.macro(editor.transform(String::toUpperCase), editor.transform(s -> s.replace(' ', '_')), editor.new Insert(0, "> ")).run();
        editor.transform(s -> new StringBuilder(s).reverse().toString()).run();
        do System.out.println(editor); while (editor.undo());
        editor.redo();
        editor.redo();
        editor.transform(s -> s.replaceAll("(\\w+) (\\w+)$", "$2, $1")).run();
        System.out.println(editor);
        for (Command command : editor.done) System.out.println(command.getClass().getName());
        try {
            editor.redo();
        } catch (NoSuchElementException e) {
            System.out.println("nothing to redo");
        }
        try {
            editor.new Delete(5, 99).run();
        } catch (IndexOutOfBoundsException e) {
            System.out.println(e.getClass().getSimpleName());
        }
    }
}
