// Walks forward through the lines of a text, and keeps a few on either side. Each line is read once.

const LINES_PER_STEP = 4096;

export class LineCursor {
  readonly #whole: string;
  readonly #reach: number;
  /** Where the next of each was found. Looking again at every line would be quadratic in a text without one. */
  readonly #next = { '\n': -1, '\r': -1 };
  /** The lines around the cursor, each with the offset of the one after it. */
  #lines: { text: string; next: number }[] = [];
  #index = -1;
  /** From 1. */
  number = 0;
  start = 0;

  /** `reach` is how many neighbours to keep on each side. */
  constructor(whole: string, reach: number) {
    this.#whole = whole;
    this.#reach = reach;
  }

  get text(): string {
    return this.#lines[this.#index]?.text ?? '';
  }

  /** Moves towards the line that holds `offset`, and says whether it got there. */
  approach(offset: number): boolean {
    if (this.#index > this.#reach + LINES_PER_STEP) {
      this.#lines = this.#lines.slice(this.#index - this.#reach);
      this.#index = this.#reach;
    }
    for (let step = 0; step < LINES_PER_STEP; step++) {
      const next = this.#lines[this.#index]?.next ?? 0;
      if (next > offset || !this.#readTo(this.#index + 1)) return true;
      this.#index++;
      this.number++;
      this.start = next;
    }
    return false;
  }

  before(): string[] {
    return this.#texts(Math.max(0, this.#index - this.#reach), this.#index);
  }

  after(): string[] {
    this.#readTo(this.#index + this.#reach);
    return this.#texts(this.#index + 1, this.#index + 1 + this.#reach);
  }

  #texts(from: number, to: number): string[] {
    return this.#lines.slice(from, to).map(({ text }) => text);
  }

  /** False if the text ends first. As in grep, a last line break starts no line. */
  #readTo(index: number): boolean {
    while (this.#lines.length <= index) {
      const start = this.#lines.at(-1)?.next ?? 0;
      if (start >= this.#whole.length) return false;
      const end = Math.min(this.#find('\n', start), this.#find('\r', start));
      const next = end + (this.#whole.startsWith('\r\n', end) ? 2 : 1);
      this.#lines.push({ text: this.#whole.slice(start, end), next });
    }
    return true;
  }

  #find(lineBreak: '\n' | '\r', from: number): number {
    if (this.#next[lineBreak] < from) {
      const found = this.#whole.indexOf(lineBreak, from);
      this.#next[lineBreak] = found === -1 ? this.#whole.length : found;
    }
    return this.#next[lineBreak];
  }
}
