class PublicAndPrivate {
    public private int size; // error: bad-modifier
}
