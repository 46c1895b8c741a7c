import java.util.*;

public class RequestBuilder {
    static class Request {
        final String method, url;
        final Map<String, List<String>> headers;

        static abstract class Builder<R extends Request, B extends Builder<R, B>> {
            private String url;
            private final Map<String, List<String>> headers = new TreeMap<>(String::compareToIgnoreCase);
            private final StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");

            protected abstract B self();
            abstract R build();

            B url(String url) { this.url = url; return self(); }
            B query(String name, Object value) { query.add(name + '=' + encode(String.valueOf(value))); return self(); }

            B header(String name, String first, String... more) {
                List<String> values = headers.computeIfAbsent(name, n -> new ArrayList<>());
                values.add(first);
                values.addAll(Arrays.asList(more));
                return self();
            }
        }

        Request(String method, Builder<?, ?> builder) {
            this.method = method;
            url = Objects.requireNonNull(builder.url, () -> method + " needs a url") + builder.query;
            headers = Collections.unmodifiableMap(builder.headers);
        }

        static String encode(String text) {
            StringBuilder out = new StringBuilder();
            for (byte b : text.getBytes(java.nio.charset.StandardCharsets.UTF_8)) {
                if (b > 0 && Character.isLetterOrDigit((char) b)) out.append((char) b);
                else out.append('%').append(Integer.toHexString(b & 0xFF).toUpperCase());
            }
            return out.toString();
        }

        @Override public String toString() {
            StringBuilder out = new StringBuilder(method).append(' ').append(url);
            for (Map.Entry<String, List<String>> header : headers.entrySet()) {
                out.append("\n").append(header.getKey()).append(": ").append(String.join(", ", header.getValue()));
            }
            return out.toString();
        }
    }

    static final class Post<T> extends Request {
        final T body;

        static final class Builder<T> extends Request.Builder<Post<T>, Builder<T>> {
            private T body;

            Builder<T> body(T body) { this.body = body; return this; }
            @Override protected Builder<T> self() { return this; }
            @Override Post<T> build() { return new Post<>(this); }
        }

        private Post(Builder<T> builder) {
            super("POST", builder);
            body = builder.body;
        }

        @Override public String toString() { return super.toString() + "\n\n" + Objects.toString(body, "(empty)"); }
    }

    static <R extends Request> R traced(Request.Builder<R, ?> builder) { return builder.header("Trace", "on").build(); }

    public static void main(String[] args) {
        Post<List<Integer>> post = traced(new Post.Builder<List<Integer>>()
            .url("/orders").query("q", "crème brûlée").query("page", 2)
            .header("Accept", "text/plain", "text/csv").header("ACCEPT", "*/*")
            .body(List.of(4, 8)));
        System.out.println(post);
        System.out.println(post.body.get(0) + post.body.get(1) + " " + post.headers.containsKey("trace"));
        System.out.println(new Post.Builder<Void>().url("/ping").build());
        try {
            new Post.Builder<>().body("x").build();
        } catch (NullPointerException e) {
            System.out.println(e.getMessage());
        }
    }
}
