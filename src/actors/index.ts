// prometeu-vfs/actors: the facade's methods as XState actors. Nothing here needs Node, so it also runs in a browser.
export { createCommandActors } from './commands.ts';
export type { CommandActors, CommandInput, CommandScope } from './commands.ts';
