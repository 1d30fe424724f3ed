// The one order in which waiting work is served: round-robin by party, and oldest first within a party. All consumers
// together are served every second time, so their number does not matter to the owner.
import { isConsumer, type PartyId } from './party.ts';

/** An item's place in its party's line. A `Set` would do, but V8 gets slow at taking the first of a large one. */
export interface Ticket<Item> {
  readonly party: PartyId;
  readonly item: Item;
  previous?: Ticket<Item>;
  next?: Ticket<Item>;
}

interface Line<Item> {
  first?: Ticket<Item>;
  last?: Ticket<Item>;
}

/** The party that was served longest ago comes first. */
type Side<Item> = Map<PartyId, Line<Item>>;

export class FairQueue<Item> {
  readonly #consumers: Side<Item> = new Map();
  readonly #others: Side<Item> = new Map();
  #areConsumersNext = false;

  get isEmpty(): boolean {
    return this.#consumers.size + this.#others.size === 0;
  }

  add(party: PartyId, item: Item): Ticket<Item> {
    const side = this.#sideOf(party);
    const line = side.get(party) ?? {};
    const ticket = { party, item, previous: line.last, next: undefined };
    if (line.last) line.last.next = ticket;
    line.first ??= ticket;
    line.last = ticket;
    side.set(party, line);
    return ticket;
  }

  /** Puts an item that was taken too early back at the front of its line. */
  putBack(party: PartyId, item: Item): void {
    const line = this.#sideOf(party).get(party);
    if (line?.first) line.first = line.first.previous = { party, item, next: line.first };
    else this.add(party, item);
  }

  /** Does nothing if the ticket has left already. */
  remove(ticket: Ticket<Item>): void {
    const { party, previous, next } = ticket;
    const line = this.#sideOf(party).get(party);
    if (!line || (!previous && line.first !== ticket)) return;
    if (previous) previous.next = next;
    else line.first = next;
    if (next) next.previous = previous;
    else line.last = previous;
    ticket.previous = ticket.next = undefined;
    if (!line.first) this.#sideOf(party).delete(party);
  }

  /** Who is next among the consumers and who among the others, in the order they are served. */
  heads(isEligible: (ticket: Ticket<Item>) => boolean = () => true): Ticket<Item>[] {
    const sides = this.#areConsumersNext ? [this.#consumers, this.#others] : [this.#others, this.#consumers];
    const heads: Ticket<Item>[] = [];
    for (const side of sides)
      for (const { first } of side.values()) if (first && isEligible(first) && heads.push(first)) break;
    return heads;
  }

  /** Takes out the next item, or that of `ticket`, and sends its party to the back. */
  take(ticket = this.heads()[0]): Item | undefined {
    if (!ticket) return undefined;
    const side = this.#sideOf(ticket.party);
    this.remove(ticket);
    const line = side.get(ticket.party);
    if (line && side.size > 1 && side.delete(ticket.party)) side.set(ticket.party, line);
    this.#areConsumersNext = side !== this.#consumers;
    return ticket.item;
  }

  /** As `take`, but items that fail `test` are passed over. */
  takeWhere(test: (item: Item) => boolean): Item | undefined {
    const firstFit = (line: Ticket<Item> | undefined): Ticket<Item> | undefined => {
      while (line && !test(line.item)) line = line.next;
      return line;
    };
    const ticket = firstFit(this.heads((head) => !!firstFit(head))[0]);
    return ticket && this.take(ticket);
  }

  #sideOf(party: PartyId): Side<Item> {
    return isConsumer(party) ? this.#consumers : this.#others;
  }
}
