class Base { private void secret() {} }

class PrivateMethodOfSuperclass extends Base {
    void run() { super.secret(); } // error: inaccessible
}
