// Whole messages over a pair of byte streams.
import { totalLength, toUtf8 } from './bytes.ts';
import { holdOf, type Channel } from './channel.ts';
import type { StreamPair } from './connection.ts';
import { frameHeader, FrameReader } from './framing.ts';

export function streamChannel({ input, output }: StreamPair): Channel {
  let isWriting = false;
  let broken = (): void => undefined;
  return {
    listen(listener, maxBytes) {
      const frames = new FrameReader(listener, maxBytes);
      const end = (cause?: unknown): void => {
        frames.end();
        listener.ended(cause);
      };
      broken = () => listener.broken();
      input.on('data', (chunk) => frames.push(typeof chunk === 'string' ? toUtf8(chunk) : chunk));
      for (const event of ['end', 'close', 'error'] as const) input.on(event, end);
      output.on('error', broken);
      // A stream that is destroyed may never call a writer back.
      output.on('close', () => isWriting && broken());
      if (input.destroyed) queueMicrotask(end);
    },
    async send(body) {
      isWriting = true;
      const parts = [frameHeader(totalLength(body)), ...body];
      const error = await new Promise((resolve) => {
        for (const part of parts) output.write(part, part === parts.at(-1) ? resolve : undefined);
      });
      isWriting = false;
      if (error) broken();
    },
    hold: holdOf(input),
    close() {
      if (isWriting && output.destroy) output.destroy();
      else output.end();
      input.destroy();
    },
  };
}
