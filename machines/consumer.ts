// One party of the session: its owner, or a consumer. It takes that party's commands and supervises that party's
// documents, which is why no party can see another's. The guards and actions named here are in consumer-setup.ts.
import { Children } from './children.ts';
import { consumerSetup } from './consumer-setup.ts';
import { Copies } from './copies.ts';

export const consumerMachine = consumerSetup.createMachine({
  id: 'consumer',
  description: 'One for each party, the owner too. Has documents of its own.',
  context: ({ input, self }) => ({
    ...input,
    children: new Children(self, 'document'),
    documents: new Copies(input.foldSpelling),
  }),
  on: {
    copied: { actions: 'note the copy' },
    closed: { actions: 'stop the document' },
    'xstate.error.actor.*': { actions: 'restart the document' },
  },
  initial: 'restoring',
  states: {
    restoring: {
      description: 'Gets its saved documents back. Calls wait in the facade.',
      entry: 'reopen the saved documents',
      exit: 'forget the saved documents',
      always: { guard: 'no document is loading', target: 'serving' },
      after: { restoreTimeout: 'serving' },
    },
    serving: {
      entry: 'report that it serves',
      on: {
        query: { actions: 'pass to the tree' },
        refresh: { actions: 'pass to the session' },
        'document.open': [
          { guard: 'has the document', actions: 'pass to the document' },
          { guard: 'is below maxOpenDocuments', actions: 'spawn the document' },
          { actions: 'refuse one document too many' },
        ],
        'document.reload': [
          { guard: 'has the document', actions: 'pass to the document' },
          { actions: { type: 'reply', params: { kind: 'refused', refusal: 'not-open' } } },
        ],
        'document.close': [
          { guard: 'has the document', actions: 'pass to the document' },
          { actions: { type: 'reply', params: { kind: 'closed' } } },
        ],
        cancel: [
          { guard: 'has the document', actions: 'pass to the document' },
          { actions: 'pass to the session' },
        ],
      },
    },
  },
});
