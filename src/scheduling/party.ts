// Who work is for. Everything that is scarce is shared out by party.

/** The owner of a session, one of its consumers, or the session itself. */
export type PartyId = string;

export const OWNER: PartyId = 'owner';
/** For work whose result serves every party. Scans have a line apart, so that a refresh waits for no other such work. */
export const SESSION: PartyId = 'session';
export const SCANS: PartyId = 'scans';

export const isConsumer = (party: PartyId): boolean => party.startsWith('consumer:');

/** What `addConsumer` gave, so that a server can tell it from the owner's facade. */
export const consumerFacades = new WeakSet<object>();
