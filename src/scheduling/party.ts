// Who work is for. Everything that is scarce is shared out by party.

/** The owner of a session, one of its consumers, or the session itself. */
export type PartyId = string;

export const OWNER: PartyId = 'owner';
/** For scans, and for other work whose result serves every party. */
export const SESSION: PartyId = 'session';

export const isConsumer = (party: PartyId): boolean => party.startsWith('consumer:');
