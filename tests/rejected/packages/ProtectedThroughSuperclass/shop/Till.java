package shop;

public class Till { protected int cash; }
