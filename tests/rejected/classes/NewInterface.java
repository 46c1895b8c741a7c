class NewInterface {
    Object task = new Runnable(); // error: abstract-instantiation
}
