// Whole messages over a pair of byte streams.
import { totalLength, toUtf8 } from './bytes.ts';
import { holdOf, type Channel, type ChannelListener } from './channel.ts';
import type { StreamPair } from './connection.ts';
import { frameHeader, FrameReader } from './framing.ts';

export function streamChannel({ input, output }: StreamPair): Channel {
  const pause = holdOf(input);
  let isWriting = false;
  let isHeld = false;
  let listener: ChannelListener | undefined;
  let readOn = (): void => undefined;
  return {
    listen(given, maxBytes) {
      listener = given;
      const frames = new FrameReader(given, maxBytes);
      // One chunk can hold a thousand requests, so the rest of it waits here while the input is held.
      const arrived: (Uint8Array | { cause: unknown })[] = [];
      readOn = () => {
        for (let next; !isHeld && (next = arrived.shift());) {
          if ('cause' in next) {
            frames.end();
            given.ended(next.cause);
          } else {
            const rest = frames.push(next, () => isHeld);
            if (rest.length > 0) arrived.unshift(rest);
          }
        }
      };
      const arrive = (next: (typeof arrived)[number]): void => {
        if (arrived.push(next) === 1) readOn();
      };
      const end = (cause?: unknown): void => arrive({ cause });
      input.on('data', (chunk) => arrive(typeof chunk === 'string' ? toUtf8(chunk) : chunk));
      for (const event of ['end', 'close', 'error'] as const) input.on(event, end);
      output.on('error', () => given.broken());
      // A stream that is destroyed may never call a writer back.
      output.on('close', () => isWriting && given.broken());
      if (input.destroyed) queueMicrotask(end);
    },
    async send(body) {
      isWriting = true;
      output.write(frameHeader(totalLength(body)));
      // Node would join pieces that wait into one write, and a slow reader would look like one that has stopped.
      for (const piece of body) {
        if (await new Promise((resolve) => output.write(piece, resolve))) return listener?.broken();
        listener?.progressed();
      }
      isWriting = false;
    },
    hold:
      pause &&
      ((isNowHeld) => {
        isHeld = isNowHeld;
        pause(isHeld);
        if (!isHeld) queueMicrotask(readOn);
      }),
    holdsAtOnce: !!pause,
    close() {
      if (isWriting && output.destroy) output.destroy();
      else output.end();
      input.destroy();
    },
  };
}
