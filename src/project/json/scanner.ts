// The tokens of JSON with comments, and words for what stands where a token should.

export class JsonProblem extends Error {
  readonly offset: number;

  constructor(offset: number, problem: string) {
    super(problem);
    this.offset = offset;
  }
}

// The repeats are bounded, because each one takes space on the stack of the regular expression engine.
const BLANKS = /(?:[ \t\r\n]+|\/\/[^\r\n]*|\/\*[^]*?\*\/){0,1024}/y;
// eslint-disable-next-line no-control-regex
const STRING_BODY = /(?:[^"\\\0-\x1f]+|\\["\\/bfnrt]|\\u[\da-fA-F]{4}){0,1024}/y;
const BARE_VALUE = /(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?)(?![\w.+-])/y;

const SHOWN_UNITS = 40;
const WORD = /^(?:"[^"\p{C}\p{Zl}\p{Zp}]*"?|[^\s\p{C}{}[\],:"]+|[{}[\],:])/u;
const HINTS: readonly (readonly [met: RegExp, hint: string])[] = [
  [/^```/, 'Remove the Markdown fence'],
  [/^['`‘’‚“”„«»＂]/, 'Use straight double quotes'],
  [/^(?:<{7}|={7}|>{7})/, 'Resolve the merge conflict'],
  [/^#/, 'A comment starts with //'],
  [/^(?:true|false|null|none)$/i, 'JSON has true, false and null, in lower case'],
  [/^[\p{L}\d]/u, 'Put text in double quotes'],
];

export const codeOf = (text: string): string =>
  `U+${(text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;

export class Scanner {
  readonly #text: string;
  offset = 0;

  constructor(text: string) {
    this.#text = text;
  }

  /** Moves to the next token, and gives its first character, or nothing at the end. */
  peek(): string {
    const next = this.#text.charAt(this.offset);
    if (next > ' ' && next !== '/') return next;
    this.#pass(BLANKS);
    if (this.#text.startsWith('/*', this.offset))
      throw new JsonProblem(this.offset, 'this comment has no end');
    return this.#text.charAt(this.offset);
  }

  take(punctuation: string): boolean {
    if (this.peek() !== punctuation) return false;
    this.offset++;
    return true;
  }

  /** A string, a number, true, false or null, as it is written. */
  scalar(): string {
    const first = this.peek();
    const start = this.offset;
    if (first === '"') this.#passString();
    else {
      BARE_VALUE.lastIndex = start;
      if (!BARE_VALUE.test(this.#text)) throw this.expected('value');
      this.offset = BARE_VALUE.lastIndex;
    }
    return this.#text.slice(start, this.offset);
  }

  expected(what: string): JsonProblem {
    const ahead = this.#text.slice(this.offset, this.offset + SHOWN_UNITS + 1);
    if (ahead === '') return new JsonProblem(this.offset, `${what} expected, but the file ends`);
    const word = WORD.exec(ahead)?.[0] ?? `the invisible character ${codeOf(ahead)}`;
    const shown = word.length > SHOWN_UNITS ? `${word.slice(0, SHOWN_UNITS).toWellFormed()}…` : word;
    // A full-width comma, say, looks like the real one.
    const code = /^(?![\0-\x7f])[\p{P}\p{S}]/u.test(word) ? ` (${codeOf(word)})` : '';
    const isMisspelt = WORD.test(ahead) && /^(?:value|property name)$/.test(what);
    const hint = HINTS.slice(0, isMisspelt ? undefined : -2).find(([met]) => met.test(word))?.[1];
    return new JsonProblem(
      this.offset,
      `${what} expected, but found ${shown}${code}${hint ? `. ${hint}` : ''}`,
    );
  }

  #pass(run: RegExp): void {
    for (run.lastIndex = this.offset; run.test(this.#text) && run.lastIndex > this.offset;)
      this.offset = run.lastIndex;
  }

  #passString(): void {
    const start = this.offset++;
    this.#pass(STRING_BODY);
    const next = this.#text.charAt(this.offset);
    if (next === '"') {
      this.offset++;
      return;
    }
    if (/^[\r\n]?$/.test(next)) throw new JsonProblem(start, 'this string has no closing quote on its line');
    if (next !== '\\')
      throw new JsonProblem(this.offset, `a string cannot hold the control character ${codeOf(next)}`);
    const escape =
      /^\\(?:u\w{0,4}|\P{C})?/u.exec(this.#text.slice(this.offset, this.offset + 6))?.[0] ?? next;
    throw new JsonProblem(this.offset, `${escape} is not an escape. Write a backslash as \\\\`);
  }
}
