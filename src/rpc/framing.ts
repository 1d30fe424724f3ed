// Content-Length framing. The reader skips what it refuses without storing it, and carries on with the next message.
import { newTextDecoder } from '../scheduling/web-classes.ts';
import { concatenate, toUtf8 } from './bytes.ts';

/** Sees a body go by that is not stored. */
export interface SkippedBody {
  push(part: Uint8Array): void;
  end(): void;
}

export interface FrameListener {
  message(body: Uint8Array): void;
  /** Something arrived that is not a message. */
  malformed(problem: string): void;
  /** A message over the limit begins. */
  oversized(bytes: number): SkippedBody;
}

const LINE_FEED = 0x0a;
const MAX_HEADER_LINE = 4096;
/** A name is made of HTTP's token characters. */
const HEADER = /^([\w!#$%&'*+.^`|~-]+):[ \t]*(.*)$/s;
const WHOLE_NUMBER = /^\d{1,15}$/;
/** After a bad message, the next header follows its body on the same line. A dash would make it another header. */
const LENGTH_AFTER_BAD_INPUT = /(?<!-)content-length:[ \t]*(\d{1,15})$/i;
const MAX_LENGTH_HEADER_CHARS = 64;

const headerDecoder = newTextDecoder();

export const frameHeader = (bytes: number): Uint8Array => toUtf8(`Content-Length: ${bytes}\r\n\r\n`);

export class FrameReader {
  readonly #listener: FrameListener;
  readonly #maxBytes: number;
  #line = '';
  #headers: { length?: number } | undefined;
  #body: { missing: number; parts: Uint8Array[] | SkippedBody } | undefined;
  /** One stretch of bad input gets one report. */
  #lost = false;

  constructor(listener: FrameListener, maxBytes: number) {
    this.#listener = listener;
    this.#maxBytes = maxBytes;
  }

  /** Gives back what it has not read because `isHeld` said so. */
  push(chunk: Uint8Array, isHeld = (): boolean => false): Uint8Array {
    let rest = chunk;
    while (rest.length > 0 && !isHeld()) rest = rest.subarray(this.#readBody(rest) ?? this.#readLine(rest));
    return rest;
  }

  end(): void {
    const parts = this.#body?.parts;
    this.#body = undefined;
    if (parts && !Array.isArray(parts)) parts.end();
    else if (parts ?? this.#headers ?? this.#line.trim())
      this.#lose('The input ended in the middle of a message');
  }

  /** Returns the number of bytes used, or nothing outside a body. */
  #readBody(bytes: Uint8Array): number | undefined {
    const body = this.#body;
    if (!body) return undefined;
    const part = bytes.subarray(0, body.missing);
    body.parts.push(part);
    body.missing -= part.length;
    if (body.missing === 0) {
      this.#body = undefined;
      if (Array.isArray(body.parts)) this.#listener.message(concatenate(body.parts));
      else body.parts.end();
    }
    return part.length;
  }

  /** Returns the number of bytes used. */
  #readLine(bytes: Uint8Array): number {
    const end = bytes.indexOf(LINE_FEED);
    this.#line += headerDecoder.decode(end < 0 ? bytes : bytes.subarray(0, end));
    if (this.#line.length > MAX_HEADER_LINE) {
      this.#lose(`A header is longer than ${MAX_HEADER_LINE} characters`);
      this.#line = this.#line.slice(-MAX_LENGTH_HEADER_CHARS);
    }
    if (end < 0) return bytes.length;
    const line = this.#line.trim();
    this.#line = '';
    if (line === '') this.#endHeaders();
    else this.#readHeader(line);
    return end + 1;
  }

  #readHeader(line: string): void {
    const headers = (this.#headers ??= {});
    const [, name, value = ''] = HEADER.exec(line) ?? [];
    if (name === undefined) {
      this.#lose(`Expected a Content-Length header, but got ${JSON.stringify(line.slice(0, 40))}`);
    }
    if (this.#lost) {
      const length = LENGTH_AFTER_BAD_INPUT.exec(line)?.[1];
      if (length !== undefined) headers.length = Number(length);
    } else if (name?.toLowerCase() === 'content-length' && WHOLE_NUMBER.test(value)) {
      const isAgreed = (headers.length ?? Number(value)) === Number(value);
      headers.length = isAgreed ? Number(value) : undefined;
      if (!isAgreed) this.#lose('A message has two Content-Length headers that differ');
    }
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
    if (length === 0) this.#listener.message(new Uint8Array());
    else
      this.#body = {
        missing: length,
        parts: length <= this.#maxBytes ? [] : this.#listener.oversized(length),
      };
  }

  #lose(problem: string): void {
    if (!this.#lost) this.#listener.malformed(problem);
    this.#lost = true;
  }
}
