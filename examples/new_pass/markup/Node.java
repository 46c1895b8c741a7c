package markup;

public abstract class Node {}
