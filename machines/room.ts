// The accounts of `maxOpenDocuments` and `maxOpenBytes`. All parties share those limits, but what the owner holds is
// on top of them for as long as it stays within its reserve, an eighth of each.
import type { DocumentName } from './messages.ts';

/** The owner's party id. */
export const OWNER = 'owner';

type Unit = 'documents' | 'bytes';
type Amount = Record<Unit, number>;

export class Room {
  readonly total: Amount = { documents: 0, bytes: 0 };
  readonly #limits: Amount;
  /** By party. A document has a size if it has a copy, or is reading a file for which it has claimed room. */
  readonly #accounts = new Map<string, Amount & { readonly sizes: Map<string, number> }>();

  constructor(limits: Amount) {
    this.#limits = limits;
  }

  heldBy(consumer: string, unit: Unit): number {
    return this.#accounts.get(consumer)?.[unit] ?? 0;
  }

  fits(claim: DocumentName & { readonly bytes: number }, unit: Unit): boolean {
    const growth = this.#growth(claim, claim.bytes)[unit];
    const owners = this.heldBy(OWNER, unit) + (claim.consumer === OWNER ? growth : 0);
    const inReserve = owners <= Math.floor(this.#limits[unit] / 8) ? owners : 0;
    return this.total[unit] + growth - inReserve <= this.#limits[unit];
  }

  /** Without `bytes`, the document gives its room back. */
  count(document: DocumentName, bytes: number | undefined): void {
    const account = this.#accounts.get(document.consumer);
    if (!account) return;
    const growth = this.#growth(document, bytes);
    for (const amount of [account, this.total]) {
      amount.documents += growth.documents;
      amount.bytes += growth.bytes;
    }
    if (bytes === undefined) account.sizes.delete(document.path);
    else account.sizes.set(document.path, bytes);
  }

  openAccount(consumer: string): void {
    this.#accounts.set(consumer, { documents: 0, bytes: 0, sizes: new Map() });
  }

  closeAccount(consumer: string): void {
    for (const unit of ['documents', 'bytes'] as const) this.total[unit] -= this.heldBy(consumer, unit);
    this.#accounts.delete(consumer);
  }

  /** A new text replaces the document's copy, so the two do not add up. */
  #growth({ consumer, path }: DocumentName, bytes: number | undefined): Amount {
    const before = this.#accounts.get(consumer)?.sizes.get(path);
    return {
      documents: Number(bytes !== undefined) - Number(before !== undefined),
      bytes: (bytes ?? 0) - (before ?? 0),
    };
  }
}
