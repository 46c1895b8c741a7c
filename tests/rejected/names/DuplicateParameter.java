class DuplicateParameter {
    void move(int x, int x) {} // error: duplicate-name
}
