// What the world can do to a session: call it, cancel a call, end its I/O, let time pass, crash a child, close it or its
// consumer, leave it or crash its host.

/** What a read may find. */
export const BYTES = { short: 2, binary: 7, text: 40 };

/** What a move that lets time pass adds to the clock. */
export const LONG_MS = 30_000;

/** The file whose checksum stands for every query that does I/O. */
export const SUMMED = 'sprite.bin';

/** Two documents may load, and one text fills the room. Short ones fit together, and in the owner's reserve. */
export const LIMITS = { maxOpenDocuments: 2, maxOpenBytes: BYTES.text };

export const OWNER = 'owner';
export const CONSUMER = 'consumer:1';

export const call = (method, path, encoding) => ({ type: 'call', party: OWNER, method, path, encoding });

export const byConsumer = (move) => ({ ...move, party: CONSUMER });

/** The job is named by its kind, because the ids of jobs count up without end. */
export const kindOf = (id) => id.replace(/^refresh:\d+$/, 'refresh');

function childrenOf(actor) {
  const { children = {}, context } = actor.getSnapshot();
  return [...Object.values(children), ...((context?.opened?.consumers ?? context?.children)?.values() ?? [])];
}

/** Every actor below `actor`, by its path of kinds from there, such as `owner > document:a.pbs`. */
export const descendantsOf = (actor) =>
  childrenOf(actor).flatMap((child) => [
    [kindOf(child.id), child],
    ...descendantsOf(child).map(([name, below]) => [`${kindOf(child.id)} > ${name}`, below]),
  ]);

export const childToCrash = (session, { child }) => new Map(descendantsOf(session)).get(child);

/** An error event that a machine does not handle ends it with that error. */
export const crash = (actor) => actor.send({ type: 'xstate.error.actor.bug', error: new Error('A bug') });

/** The moves of `scenario` that are possible at a node of the rehearsal. */
export function movesAt(
  { isOver, isOpen, isRestoring, hasConsumer, pending, effects, children },
  { calls, maxPending, ends, crashes, passesTime },
) {
  if (isOver) return [...calls, { type: 'close' }];
  const isSumming = isOpen && [...pending.values()].some(({ method }) => method === 'checksum');
  return [
    // An open session answers a close at once, so there is always room for one.
    ...calls.filter(({ method }) => pending.size < maxPending || (isOpen && method === 'closeDocument')),
    ...[...pending.keys()].map((number) => ({ type: 'cancel', call: number })),
    ...effects.flatMap((effect) => (ends[effect.type] ?? []).map((result) => ({ ...effect, result }))),
    ...(isSumming ? [{ type: 'checksum ends' }] : []),
    ...(passesTime && isRestoring ? [{ type: 'time passes' }] : []),
    ...children.filter((child) => crashes?.test(child)).map((child) => ({ type: 'crash', child })),
    ...(hasConsumer ? [{ type: 'consumer closes' }] : []),
    ...(crashes?.test('the host') ? [{ type: 'host crashes' }] : []),
    { type: 'close' },
    { type: 'host leaves' },
  ];
}
