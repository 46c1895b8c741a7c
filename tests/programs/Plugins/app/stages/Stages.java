package app.stages;

import app.core.Stage;
import java.util.*;
import java.util.function.*;

public interface Stages {
    Stage<String, String> TRIM = Stage.of("trim", String::trim);

    static <T> Stage<T, T> tap(Consumer<T> action) {
        return Stage.of("tap", value -> {
            action.accept(value);
            return value;
        });
    }

    static Stage<List<String>, List<String>> each(UnaryOperator<String> change) {
        return Stage.of("each", lines -> {
            var copy = new ArrayList<>(lines);
            copy.replaceAll(change);
            return copy;
        });
    }
}
