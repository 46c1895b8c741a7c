package shop;

class Ledger {}
