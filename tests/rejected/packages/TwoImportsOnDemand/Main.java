import java.util.*;
import shop.*;

class Main {
    List wishes; // error: ambiguous-name
}
