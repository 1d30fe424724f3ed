// Text as a search compares it: composed (NFC), with LF for every line ending. It is made piece by piece, so that a
// large file is never copied whole, and an offset in it leads back to the text as saved.

const PIECE_UNITS = 32_768;
/** All that can compose with the character before: marks, Hangul vowels and finals, and a Kirat Rai vowel. */
const JOINER = '[\\p{M}\\u1160-\\u11ff\\u{16d67}]';
/** Composing sorts a run of marks in quadratic time. Unicode's stream-safe format also draws the line at 30. */
const MAX_JOINERS = 30;
const LINE_ENDS = /\r\n?/g;
const CLUSTERS = new RegExp(`\\r\\n?|[^\\n]${JOINER}{1,${MAX_JOINERS}}|[^\\0-\\u02ff]`, 'gu');
const LONG_CLUSTER = new RegExp(`${JOINER}{${MAX_JOINERS + 1}}`, 'u');
const CONTINUATION = new RegExp(`(?<=\\r)\\n|${JOINER}{0,${MAX_JOINERS}}`, 'uy');

export const splitsPair = (text: string, at: number): boolean => (text.codePointAt(at - 1) ?? 0) > 0xffff;

const isComposed = (text: string): boolean =>
  !/[^\0-\u02ff]/.test(text) || (!LONG_CLUSTER.test(text) && text.normalize() === text);

const canonicalCluster = (cluster: string): string => (cluster.startsWith('\r') ? '\n' : cluster.normalize());

export const canonical = (text: string): string => text.replace(CLUSTERS, canonicalCluster);

export interface Piece {
  readonly text: string;
  readonly isLast: boolean;
}

interface PlacedPiece {
  readonly start: number;
  readonly savedStart: number;
  readonly savedEnd: number;
  /** Finds what may differ from the saved text. */
  readonly changes: RegExp;
}

/** A cluster that differs between the two texts. */
interface Change {
  readonly start: number;
  readonly end: number;
  readonly savedStart: number;
  readonly savedEnd: number;
}

/** The last of `items`, which are in order, that starts at or before `offset`. */
function lastFrom<Item extends { start: number }>(items: readonly Item[], offset: number): Item | undefined {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((items[middle]?.start ?? 0) <= offset) low = middle + 1;
    else high = middle;
  }
  return items[low - 1];
}

export class CanonicalText {
  readonly #saved: string;
  readonly #composes: boolean;
  readonly #pieces: PlacedPiece[] = [];
  #mapped: { piece: PlacedPiece; changes: Change[] } | undefined;

  constructor(saved: string, composes: boolean) {
    this.#saved = saved;
    this.#composes = composes;
  }

  /** No piece ends inside a character, a cluster or a CRLF. Call it once. */
  *pieces(): Generator<Piece> {
    for (let start = 0, savedStart = 0; savedStart < this.#saved.length;) {
      const savedEnd = this.#boundaryNear(savedStart + PIECE_UNITS);
      const saved = this.#saved.slice(savedStart, savedEnd);
      const changes = this.#composes && !isComposed(saved) ? CLUSTERS : LINE_ENDS;
      const text = changes === CLUSTERS ? canonical(saved) : saved.replace(LINE_ENDS, '\n');
      this.#pieces.push({ start, savedStart, savedEnd, changes });
      yield { text, isLast: savedEnd === this.#saved.length };
      start += text.length;
      savedStart = savedEnd;
    }
  }

  /** Where `offset` lies in the saved text. Inside a changed cluster, it moves out to the given side. */
  toSaved(offset: number, side: 'start' | 'end'): number {
    const piece = lastFrom(this.#pieces, offset);
    if (!piece) return offset;
    if (this.#mapped?.piece !== piece) this.#mapped = { piece, changes: this.#changesIn(piece) };
    const change = lastFrom(this.#mapped.changes, offset);
    if (!change) return piece.savedStart + offset - piece.start;
    if (offset >= change.end) return change.savedEnd + offset - change.end;
    return offset === change.start || side === 'start' ? change.savedStart : change.savedEnd;
  }

  #boundaryNear(offset: number): number {
    if (offset >= this.#saved.length) return this.#saved.length;
    CONTINUATION.lastIndex = splitsPair(this.#saved, offset) ? offset + 1 : offset;
    CONTINUATION.test(this.#saved);
    return CONTINUATION.lastIndex;
  }

  #changesIn(piece: PlacedPiece): Change[] {
    const changes: Change[] = [];
    let shift = piece.start;
    for (const found of this.#saved.slice(piece.savedStart, piece.savedEnd).matchAll(piece.changes)) {
      const [cluster] = found;
      const normalized = canonicalCluster(cluster);
      if (normalized === cluster) continue;
      const [start, savedStart] = [shift + found.index, piece.savedStart + found.index];
      changes.push({
        start,
        end: start + normalized.length,
        savedStart,
        savedEnd: savedStart + cluster.length,
      });
      shift += normalized.length - cluster.length;
    }
    return changes;
  }
}
