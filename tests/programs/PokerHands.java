import java.util.*;

public class PokerHands {
    enum Suit { CLUBS, DIAMONDS, HEARTS, SPADES }
    enum Category { HIGH_CARD, PAIR, TWO_PAIR, TRIPS, STRAIGHT, FLUSH, FULL_HOUSE, QUADS }

    record Card(int rank, Suit suit) implements Comparable<Card> {
        private static final Comparator<Card> ORDER = Comparator.comparingInt(Card::rank).reversed().thenComparing(Card::suit);

        Card {
            if (rank < 2 || rank > 14) throw new IllegalArgumentException("rank " + rank);
        }

        public int compareTo(Card other) { return ORDER.compare(this, other); }
        public String toString() { return "23456789TJQKA".charAt(rank - 2) + "" + Character.toLowerCase(suit.name().charAt(0)); }
    }

    static class Hand {
        final Card[] cards;
        final Category category;

        Hand(Collection<Card> dealt) {
            cards = dealt.toArray(new Card[0]);
            Arrays.sort(cards);
            Map<Integer, Integer> ranks = new HashMap<>();
            Set<Suit> suits = new HashSet<>();
            for (Card card : cards) {
                ranks.merge(card.rank(), 1, (a, b) -> a + b);
                suits.add(card.suit());
            }
            int most = Collections.max(ranks.values());
            category = switch (ranks.size()) {
                case 2: yield most == 4 ? Category.QUADS : Category.FULL_HOUSE;
                case 3: yield Collections.frequency(ranks.values(), 2) == 2 ? Category.TWO_PAIR : Category.TRIPS;
                case 4: yield Category.PAIR;
                default:
                    if (suits.size() == 1) yield Category.FLUSH;
                    yield cards[0].rank - cards[4].rank == 4 ? Category.STRAIGHT : Category.HIGH_CARD;
            };
        }

        Category getCategory() { return category; }
        Card best() { return cards[0]; }
    }

    static String title(Enum<?> constant) {
        String words = constant.name().replace("_", " ");
        return words.charAt(0) + words.substring(1).toLowerCase(Locale.ROOT);
    }

    public static void main(String[] args) {
        List<Card> deck = new ArrayList<>(52);
        for (Suit suit : Suit.values()) for (int rank = 2; rank <= 14; rank++) deck.add(new Card(rank, suit));
        Random random = new Random(77L);
        int[] tally = new int[Category.values().length];
        List<Hand> hands = new ArrayList<>();
        for (int deal = 0; deal < 4; deal++) {
            Collections.shuffle(deck, random);
            for (int at = 0; at + 5 <= deck.size(); at += 5) hands.add(new Hand(deck.subList(at, at + 5)));
        }
        hands.forEach(hand -> tally[hand.category.ordinal()]++);
        hands.sort(Comparator.comparing(Hand::getCategory, Comparator.reverseOrder()).thenComparing(Hand::best));
        for (Hand hand : hands.subList(0, 4)) System.out.println(Arrays.toString(hand.cards) + " " + title(hand.category));
        for (Category category : Category.values()) {
            System.out.format("%12s|%-3d|%5.1f%%\n", title(category), tally[category.ordinal()], tally[category.ordinal()] * 100.0 / hands.size());
        }
    }
}
