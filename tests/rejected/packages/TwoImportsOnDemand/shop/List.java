package shop;

public class List {}
