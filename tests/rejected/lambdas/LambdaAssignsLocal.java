import java.util.List;

class LambdaAssignsLocal {
    public static void main(String[] args) {
        int total = 0;
        List.of(1, 2).forEach(n -> total += n); // error: not-effectively-final
    }
}
