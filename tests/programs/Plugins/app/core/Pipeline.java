package app.core;

import java.util.function.Function;

public final class Pipeline<I, O> {
    public static final String VERSION = "2." + 1;

    static { System.out.println("Pipeline is initialised"); }

    private final Function<I, O> function;
    private final String description;

    private Pipeline(Function<I, O> function, String description) {
        this.function = function;
        this.description = description;
    }

    public static <T> Pipeline<T, T> start() { return new Pipeline<>(Function.identity(), "input"); }

    public <R> Pipeline<I, R> then(Stage<? super O, R> stage) {
        return new Pipeline<>(function.andThen(stage::process), description + " | " + stage.label());
    }

    public O run(I input) { return function.apply(input); }
    @Override public String toString() { return description; }
}
