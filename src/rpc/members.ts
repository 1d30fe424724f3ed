// Finds a few members of a JSON object as they were written. JSON.parse cannot do that for a body that is too large to
// store, and it rounds an integer beyond 2^53.
import { newTextDecoder } from '../scheduling/web-classes.ts';

const QUOTE = 0x22;
const COMMA = 0x2c;
const BACKSLASH = 0x5c;
const SPACE = 0x20;
const MAX_MEMBER_BYTES = 1024;
const MEMBER = /^"(id|method|params)":(.*)$/s;

const opens = (byte: number): boolean => byte === 0x7b || byte === 0x5b;
const closes = (byte: number): boolean => byte === 0x7d || byte === 0x5d;

const decoder = newTextDecoder();

export class MemberScanner {
  /** The JSON text of the members that have ended so far. It is empty for one that is too long to keep. */
  readonly found: Partial<Record<'id' | 'method' | 'params', string>> = {};
  readonly #member = new Uint8Array(MAX_MEMBER_BYTES);
  #length = 0;
  #depth = 0;
  #isInString = false;
  #isEscaped = false;

  /** Whether every bracket that was opened has been closed. */
  get isAtEnd(): boolean {
    return this.#depth === 0;
  }

  push(bytes: Uint8Array): this {
    for (const byte of bytes) {
      if (this.#isInString) {
        this.#isInString = byte !== QUOTE || this.#isEscaped;
        this.#isEscaped = byte === BACKSLASH && !this.#isEscaped;
        this.#keep(byte);
      } else if (byte > SPACE) {
        this.#isInString = byte === QUOTE;
        if (closes(byte)) this.#depth--;
        if (this.#depth === 0 || (this.#depth === 1 && byte === COMMA)) this.#endMember();
        else this.#keep(byte);
        if (opens(byte)) this.#depth++;
      }
    }
    return this;
  }

  #keep(byte: number): void {
    if (this.#length < MAX_MEMBER_BYTES) this.#member[this.#length++] = byte;
  }

  #endMember(): void {
    if (this.#length === 0) return;
    const [, name, value] = MEMBER.exec(decoder.decode(this.#member.subarray(0, this.#length))) ?? [];
    if (name) this.found[name as keyof typeof this.found] = this.#length < MAX_MEMBER_BYTES ? value : '';
    this.#length = 0;
  }
}
