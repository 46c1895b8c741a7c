package app.core;

import java.util.function.Function;

public abstract class Stage<I, O> {
    private static int created;
    private final String name;

    static { System.out.println("Stage is initialised"); }

    protected Stage(String name) {
        this.name = name;
        created++;
    }

    public static int created() { return created; }

    public static <I, O> Stage<I, O> of(String name, Function<? super I, ? extends O> function) {
        return new Stage<>(name) {
            @Override protected O process(I input) { return function.apply(input); }
        };
    }

    protected abstract O process(I input);

    String label() { return name; }
}
