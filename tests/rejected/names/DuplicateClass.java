class DuplicateClass {
    class Node {}
    interface Node {} // error: duplicate-name
}
