package shop;

public class Till { void empty() {} }
