class CyclicInheritance {
    static class Hen extends Egg {} // error anywhere: cyclic-hierarchy
    static class Egg extends Hen {}
}
