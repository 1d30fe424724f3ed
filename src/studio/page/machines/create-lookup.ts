// Answers a question while it is being typed. A new question cancels the old one's call, and the last answer
// stays on screen until the next is there. An answer that was cut short can be extended.
import { assign, fromPromise, not, setup } from 'xstate';
import type { ProjectVfs } from '../../../api/vfs.ts';
import { describeError } from '../model/words.ts';

interface Context<Question, Result> {
  vfs: ProjectVfs;
  question: Question;
  answer?: { question: Question; result: Result };
  failure?: string;
}

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- a machine's type can only be inferred
export function createLookup<Question extends { text: string }, Result>(options: {
  id: string;
  blank: Question;
  pauseMs: number;
  /** `known` is the last answer to this same question, when it is asked again. */
  ask: (vfs: ProjectVfs, question: Question, signal: AbortSignal, known?: Result) => Promise<Result>;
  extend?: (vfs: ProjectVfs, question: Question, signal: AbortSignal, known: Result) => Promise<Result>;
}) {
  type Data = Context<Question, Result>;
  return setup({
    types: {
      input: {} as { vfs: ProjectVfs; question?: Question },
      context: {} as Data,
      events: {} as { type: 'edit'; change: Partial<Question> } | { type: 'ask' } | { type: 'extend' },
    },
    actors: {
      ask: fromPromise<Result, Data>(({ input: { vfs, question, answer }, signal }) =>
        options.ask(vfs, question, signal, answer?.question === question ? answer.result : undefined),
      ),
      extend: fromPromise<Result, Data>(({ input: { vfs, question, answer }, signal }) =>
        answer && options.extend
          ? options.extend(vfs, question, signal, answer.result)
          : options.ask(vfs, question, signal),
      ),
    },
    guards: { isBlank: ({ context }) => context.question.text === '' },
    actions: {
      edit: assign(({ context }, change: Partial<Question>) => ({
        question: { ...context.question, ...change },
      })),
      keepAnswer: assign(({ context: { question } }, { result }: { result: Result }) => ({
        answer: { question, result },
        failure: undefined,
      })),
      keepFailure: assign((_, { error }: { error: unknown }) => ({ failure: describeError(error) })),
      forgetAnswer: assign({ answer: undefined, failure: undefined }),
    },
    delays: { pause: options.pauseMs },
  }).createMachine({
    id: options.id,
    context: ({ input }) => ({ vfs: input.vfs, question: input.question ?? options.blank }),
    on: {
      edit: { target: '.typing', actions: { type: 'edit', params: ({ event }) => event.change } },
      ask: { guard: not('isBlank'), target: '.asking' },
    },
    initial: 'blank',
    states: {
      blank: { entry: 'forgetAnswer' },
      typing: { tags: 'busy', always: { guard: 'isBlank', target: 'blank' }, after: { pause: 'asking' } },
      asking: {
        tags: 'busy',
        invoke: {
          src: 'ask',
          input: ({ context }) => context,
          onDone: {
            target: 'answered',
            actions: { type: 'keepAnswer', params: ({ event }) => ({ result: event.output }) },
          },
          onError: {
            target: 'failed',
            actions: ['forgetAnswer', { type: 'keepFailure', params: ({ event }) => event }],
          },
        },
      },
      answered: { on: { extend: 'extending' } },
      extending: {
        invoke: {
          src: 'extend',
          input: ({ context }) => context,
          onDone: {
            target: 'answered',
            actions: { type: 'keepAnswer', params: ({ event }) => ({ result: event.output }) },
          },
          onError: { target: 'answered', actions: { type: 'keepFailure', params: ({ event }) => event } },
        },
      },
      failed: {},
    },
  });
}
