class Tree { private static class Node {} }

class PrivateNestedClass {
    Tree.Node root; // error: inaccessible
}
