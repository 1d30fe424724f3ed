// Child actors that come by the thousand. XState's `spawn` and `stopChild` copy the parent's whole list of children
// each time, so these are kept out of that list. They still have their parent, which gets their crashes, and
// inspectors see them.
import { Actor, createActor, type AnyActorRef, type AnyStateMachine, type InputFrom } from 'xstate';
import { childMachineOf, STOP_EVENT } from './xstate-internals.ts';

/** By id. They stop when the parent ends, however it does. */
export class Children<Machine extends AnyStateMachine> extends Map<string, Actor<Machine>> {
  readonly #parent: Actor<AnyStateMachine>;
  readonly #src: string;

  /** `src` names their machine among the parent's actors. */
  constructor(parent: AnyActorRef, src: string) {
    super();
    if (!(parent instanceof Actor)) throw new TypeError('Only a real actor can have children');
    this.#parent = parent as Actor<AnyStateMachine>;
    this.#src = src;
    const stopAll = (): void => this.forEach((_, id) => this.stop(id));
    parent.subscribe({ complete: stopAll, error: stopAll });
  }

  /** Call it where `spawn` may be called: XState warns if a machine runs inside a custom action. */
  start(id: string, input: InputFrom<Machine>): void {
    const logic = childMachineOf(this.#parent, this.#src);
    const child = createActor(logic, { id, input, parent: this.#parent, src: this.#src });
    this.set(id, child as Actor<Machine>);
    child.start();
  }

  stop(id: string): void {
    const child = this.get(id) as Actor<AnyStateMachine> | undefined;
    this.delete(id);
    if (child?.getSnapshot().status === 'active') child.send({ type: STOP_EVENT });
  }
}
