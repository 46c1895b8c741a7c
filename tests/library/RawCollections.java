// The library as older programs use it: raw types, enumerations and explicit boxes.
import java.util.*;

@SuppressWarnings({"unchecked", "rawtypes", "removal"})
public class RawCollections {
    static class Part implements Comparable, Cloneable {
        String name;
        ArrayList tags = new ArrayList();
        Part(String name) { this.name = name; }
        public int compareTo(Object other) { return name.compareTo(((Part) other).name); }
        public String toString() { return new StringBuffer(name).append(':').append(tags).toString(); }
        public Object clone() {
            try {
                Part twin = (Part) super.clone();
                twin.tags = (ArrayList) tags.clone();
                return twin;
            } catch (CloneNotSupportedException e) {
                throw new InternalError(e.toString());
            }
        }
    }

    public static void main(String args[]) {
        Vector parts = new Vector(4, 2);
        for (StringTokenizer names = new StringTokenizer("nut,bolt;gear", ",;"); names.hasMoreElements();) parts.addElement(new Part(names.nextToken()));
        Part copy = (Part) ((Part) parts.firstElement()).clone();
        copy.tags.add(new Integer(7));
        parts.insertElementAt(copy, 1);
        Collections.sort(parts);
        for (Enumeration all = parts.elements(); all.hasMoreElements();) System.out.print(all.nextElement() + " ");
        System.out.println(parts.indexOf(copy, 1));

        Hashtable stock = new Hashtable();
        for (int i = 0; i < parts.size(); i++) stock.put(((Part) parts.elementAt(i)).name, new Double(i / 2.0));
        for (Iterator entries = stock.entrySet().iterator(); entries.hasNext();) {
            Map.Entry entry = (Map.Entry) entries.next();
            System.out.println(entry.getKey() + "\t" + ((Number) entry.getValue()).intValue());
        }

        Part[] array = (Part[]) parts.toArray(new Part[0]);
        Arrays.sort(array, new Comparator() {
            public int compare(Object a, Object b) { return ((Comparable) b).compareTo(a); }
        });
        System.out.println(Arrays.asList(array) + " " + Collections.max(parts) + Collections.EMPTY_LIST + Collections.EMPTY_MAP + Collections.EMPTY_SET);

        List<String> polluted = new ArrayList<String>();
        ((List) polluted).add(Boolean.TRUE);
        try {
            System.out.println(polluted.get(0).length());
        } catch (ClassCastException e) {
            System.out.println(e.getMessage());
        }
        try {
            String[] names = (String[]) polluted.toArray();
        } catch (ClassCastException e) {
            System.out.println(e.getMessage());
        }
        try {
            polluted.toArray(new String[0]);
        } catch (ArrayStoreException e) {
            System.out.println(e.getClass().getName());
        }

        Stack undo = new Stack();
        undo.push(new Character('a'));
        undo.push(new Long(2));
        undo.add(0, new Float(1.5));
        Stack saved = (Stack) undo.clone();
        while (!undo.empty()) System.out.print(undo.pop().getClass().getSimpleName() + " ");
        System.out.println(saved + " " + new Integer(5).equals(new Integer("5")) + " " + (new Integer(5) == new Integer(5)));
    }
}
