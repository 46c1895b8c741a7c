package lib;
public class Base { protected int count = 1; protected int hidden() { return 2; } }
