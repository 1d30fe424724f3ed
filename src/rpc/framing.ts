// Content-Length framing. The reader in vscode-jsonrpc buffers a message of any size and loses its place after
// a bad header; this one skips what it refuses and carries on with the next message.

export interface FrameListener {
  message(body: Uint8Array): void;
  /** Something arrived that is not a message. */
  malformed(problem: string): void;
  /** A message over the limit begins. Its body is skipped, not stored. */
  oversized(bytes: number): void;
}

const LINE_FEED = 0x0a;
const MAX_HEADER_LINE = 4096;
const HEADER = /^[\w-]+:/;
/** Not anchored at the start: after a bad message, the next header follows its body on the same line. */
const CONTENT_LENGTH = /content-length:[ \t]*(\d{1,15})$/i;
const ROOM_FOR_CONTENT_LENGTH = 64;

const encoder = new TextEncoder();
const headerDecoder = new TextDecoder();

export function frame(text: string): [header: Uint8Array, body: Uint8Array] {
  const body = encoder.encode(text);
  return [encoder.encode(`Content-Length: ${body.length}\r\n\r\n`), body];
}

function concatenate(parts: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

export class FrameReader {
  readonly #listener: FrameListener;
  readonly #maxBytes: number;
  #line = '';
  #headers: { length?: number } | undefined;
  #body: { missing: number; parts: Uint8Array[] | undefined } | undefined;
  /** One stretch of bad input gets one report. */
  #lost = false;

  constructor(listener: FrameListener, maxBytes: number) {
    this.#listener = listener;
    this.#maxBytes = maxBytes;
  }

  push(chunk: Uint8Array): void {
    for (let rest = chunk; rest.length > 0;)
      rest = rest.subarray(this.#readBody(rest) ?? this.#readLine(rest));
  }

  end(): void {
    const unfinished = this.#body ? this.#body.parts : (this.#headers ?? this.#line.trim());
    if (unfinished) this.#lose('The input ended in the middle of a message');
  }

  /** Returns the number of bytes used, or nothing outside a body. */
  #readBody(bytes: Uint8Array): number | undefined {
    const body = this.#body;
    if (!body) return undefined;
    const part = bytes.subarray(0, body.missing);
    body.parts?.push(part);
    body.missing -= part.length;
    if (body.missing === 0) {
      this.#body = undefined;
      if (body.parts) this.#listener.message(concatenate(body.parts));
    }
    return part.length;
  }

  /** Returns the number of bytes used. */
  #readLine(bytes: Uint8Array): number {
    const end = bytes.indexOf(LINE_FEED);
    this.#line += headerDecoder.decode(end < 0 ? bytes : bytes.subarray(0, end));
    if (this.#line.length > MAX_HEADER_LINE) {
      this.#lose(`A header is longer than ${MAX_HEADER_LINE} characters`);
      this.#line = this.#line.slice(-ROOM_FOR_CONTENT_LENGTH);
    }
    if (end < 0) return bytes.length;
    const line = this.#line.trim();
    this.#line = '';
    if (line === '') this.#endHeaders();
    else this.#readHeader(line);
    return end + 1;
  }

  #readHeader(line: string): void {
    if (!HEADER.test(line)) {
      this.#lose(`Expected a Content-Length header, but got ${JSON.stringify(line.slice(0, 40))}`);
    }
    this.#headers ??= {};
    const length = CONTENT_LENGTH.exec(line)?.[1];
    if (length !== undefined) this.#headers.length = Number(length);
  }

  #endHeaders(): void {
    if (!this.#headers) return;
    const { length } = this.#headers;
    this.#headers = undefined;
    if (length === undefined) {
      this.#lose('A message needs a Content-Length header with a whole number of bytes');
      return;
    }
    this.#lost = false;
    const fits = length <= this.#maxBytes;
    if (!fits) this.#listener.oversized(length);
    if (length === 0) this.#listener.message(new Uint8Array());
    else this.#body = { missing: length, parts: fits ? [] : undefined };
  }

  #lose(problem: string): void {
    if (!this.#lost) this.#listener.malformed(problem);
    this.#lost = true;
  }
}
