// The accounts of `maxOpenDocuments` and `maxOpenBytes`, which the owner and all consumers share.
import type { DocumentName, SavedDocument } from './messages.ts';

/** The bytes of each document that has a copy, or is reading a file for which it has claimed room. */
export type Room = ReadonlyMap<string, number>;

export const keyOf = ({ consumer, path }: DocumentName): string => `${consumer}/${path}`;

export const documentsBesides = (room: Room, document: DocumentName): number =>
  room.size - Number(room.has(keyOf(document)));

/** A new text replaces the document's copy, so the two do not add up. */
export function bytesBesides(room: Room, document: DocumentName): number {
  let total = -(room.get(keyOf(document)) ?? 0);
  for (const bytes of room.values()) total += bytes;
  return total;
}

/** Copies that have outlived a stop of the session take their room without a claim. */
export function withConsumer(room: Room, consumer: string, saved: readonly SavedDocument[] = []): Room {
  const next = new Map(room);
  for (const { path, copy } of saved) if (copy) next.set(keyOf({ consumer, path }), copy.size);
  return next;
}

export const withoutConsumer = (room: Room, consumer: string): Room =>
  new Map([...room].filter(([key]) => !key.startsWith(keyOf({ consumer, path: '' }))));
