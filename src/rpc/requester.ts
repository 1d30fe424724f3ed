// The calling side of JSON-RPC over a channel: it numbers requests and matches replies to them.
import type { Channel } from './channel.ts';
import { CANCEL_REQUEST, unknownMethod, type ResultOrError, type ResponseMessage } from './messages.ts';
import { Peer } from './peer.ts';

export interface Requester {
  /** `settle` is called once at most. The result is the function that cancels the request. */
  send(method: string, params: unknown, settle: (outcome: ResultOrError) => void): () => void;
  close(): void;
}

/** Told that no more replies will come, with the `problem` if the server is to blame, or the stream's error. */
export type OnEnd = (problem?: string, cause?: unknown) => void;

export function channelRequester(channel: Channel, onEnd: OnEnd): Requester {
  const waiting = new Map<ResponseMessage['id'], (outcome: ResultOrError) => void>();
  let nextId = 0;
  const peer: Peer = new Peer(channel, Infinity, {
    message(message) {
      if (!('method' in message)) {
        waiting.get(message.id)?.(message);
        waiting.delete(message.id);
      } else if (message.id !== undefined) void peer.send(unknownMethod(message.id, message.method));
    },
    // There is no telling whose reply it was, so nobody may be left waiting.
    refused: ({ error }) => onEnd(error.message),
    ended: (cause) => onEnd(undefined, cause),
    closed: () => onEnd(),
  });
  return {
    send(method, params, settle) {
      const id = nextId++;
      waiting.set(id, settle);
      void peer.send({ id, method, params });
      return () => {
        if (waiting.delete(id)) void peer.send({ method: CANCEL_REQUEST, params: { id } });
      };
    },
    close: () => peer.close(),
  };
}
