class Registry { private Registry() {} }

class PrivateConstructor {
    Registry registry = new Registry(); // error: inaccessible
}
