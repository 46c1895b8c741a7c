class InstanceFieldInRecord {
    record Point(int x) {
        int cached; // error: bad-declaration
    }
}
