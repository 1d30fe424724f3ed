// A channel carries whole messages. Streams, WebSockets and message ports each have one.
import { toUtf8 } from './bytes.ts';
import type { StreamPair } from './connection.ts';
import type { FrameListener } from './framing.ts';

export interface ChannelListener extends Omit<FrameListener, 'message'> {
  message(body: Uint8Array | string): void;
  /** Nothing more will arrive, but the peer may still be reading. */
  ended(cause?: unknown): void;
  /** The other end has taken a part of the message that is leaving. */
  progressed(): void;
  /** Nothing more can be sent. */
  broken(): void;
}

export interface Channel {
  listen(listener: ChannelListener, maxBytes: number): void;
  /** Resolves once the message has left this process. On failure the listener is told, and it may never resolve. */
  send(body: readonly Uint8Array[]): Promise<void>;
  /** Stops or resumes reading. Absent where that cannot be done. */
  readonly hold?: (isHeld: boolean) => void;
  /** Holding loses nothing, and takes effect before the next message. */
  readonly holdsAtOnce?: boolean;
  /** Drops what has not left. */
  close(): void;
}

export type Pausable = Pick<StreamPair['input'], 'pause' | 'resume'>;

export const holdOf = (input: Pausable): Channel['hold'] =>
  input.pause && input.resume && ((isHeld) => (isHeld ? input.pause?.() : input.resume?.()));

/** Hands on a message that arrived in one part. */
export function deliver(listener: ChannelListener, body: Uint8Array | string, maxBytes: number): void {
  // Measuring text means encoding it, which a client without a limit can spare itself.
  const bytes = typeof body === 'string' && maxBytes < Infinity ? toUtf8(body) : body;
  if (typeof bytes === 'string' || bytes.length <= maxBytes) {
    listener.message(body);
    return;
  }
  const skipped = listener.oversized(bytes.length);
  skipped.push(bytes);
  skipped.end();
}
