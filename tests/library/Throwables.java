// Exceptions, classes and the process.
import java.io.*;
import java.util.*;
import java.util.concurrent.*;

public class Throwables {
    sealed interface Shape { record Dot(int x, double y, String name) implements Shape {} }
    enum Mode { ON { }, OFF }

    public static void main(String[] arguments) throws Exception {
        show(() -> new RuntimeException(new IOException("disk")).getMessage());
        show(() -> new IllegalStateException("a", null).initCause(new Error()));
        show(() -> { var thrown = new Exception(); thrown.addSuppressed(thrown); return 0; });
        show(() -> new UncheckedIOException(new FileNotFoundException("f")) + " " + new AssertionError(42) + " " + new ArrayIndexOutOfBoundsException(3));
        show(() -> (String) (Object) 1);
        show(() -> (Shape) (Object) "s");
        show(() -> (int[]) (Object) new String[0]);
        show(() -> { Object[] items = new String[1]; items[0] = 1; return 0; });
        show(() -> new int[-1]);
        show(() -> (new int[2])[2]);
        show(() -> 1 / (arguments.length) + 1L % arguments.length);
        show(() -> new Shape.Dot(1, 2, null) + " " + new Shape.Dot(1, 2, "n").hashCode());
        show(() -> Shape.Dot.class.getName() + " " + Shape.Dot.class.getCanonicalName() + " " + int[][].class.getSimpleName() + " " + String[].class.getName() + " " + List.class + " " + int.class);
        show(() -> Mode.ON.getClass() == Mode.class || Mode.ON.getDeclaringClass() != Mode.class);
        show(() -> Integer.class.cast("s"));
        show(() -> new ArrayList<>().getClass().getSuperclass().getName() + " " + new HashMap<>().getClass().getSimpleName());
        show(() -> Enum.valueOf(Mode.class, "IDLE"));
        show(() -> { Thread.sleep(1); TimeUnit.MILLISECONDS.sleep(1); return Thread.currentThread().getName() + Thread.currentThread().isInterrupted(); });
        show(() -> { Thread.sleep(-1); return 0; });
        show(() -> { var runtime = Runtime.getRuntime(); runtime.gc(); return runtime.availableProcessors() > 0 && runtime.totalMemory() >= runtime.freeMemory() && runtime.maxMemory() > 0; });
        show(() -> System.getProperty("no.such", "none") + System.getenv("NO_SUCH_VARIABLE") + (System.getProperty("os.name") != null) + (System.getProperty("java.version") != null) + (System.getProperty("user.home") != null));
        show(() -> { long start = System.nanoTime(); return System.nanoTime() >= start; });
        show(() -> { Thread.currentThread().interrupt(); Thread.sleep(60_000); return 0; });

        show(() -> new Exception((String) null).toString() + new RuntimeException((Throwable) null).getMessage() + new Error("a") { public String getLocalizedMessage() { return "b"; } });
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
