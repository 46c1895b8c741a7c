class LengthCalledOnArray {
    public static void main(String[] args) {
        int count = args.length(); // error: unknown-name
    }
}
