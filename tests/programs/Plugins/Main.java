import app.core.Pipeline;
import app.core.Stage;
import app.stages.Stages;
import app.stages.Wrap;
import java.util.List;

public class Main {
    public static void main(String[] args) {
        System.out.println("version " + Pipeline.VERSION);
        Pipeline<String, Integer> pipeline = Pipeline.<String>start()
            .then(Stages.TRIM)
            .then(new Wrap(12))
            .then(Stages.each(line -> "|" + line))
            .then(Stages.tap(lines -> lines.forEach(System.out::println)))
            .then(Stage.of("count", List::size));
        System.out.println(pipeline);
        System.out.println(pipeline.run("   a pipeline is built from small stages that compose  "));
        System.out.println(pipeline.run("short"));
        System.out.println(Stage.created());
    }
}
