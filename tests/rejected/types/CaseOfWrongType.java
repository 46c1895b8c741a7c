class CaseOfWrongType {
    public static void main(String[] args) {
        switch (args.length) {
            case "one": break; // error: type-mismatch
        }
    }
}
