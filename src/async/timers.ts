// The DOM's timers are numbers. So are those of a fake clock that imitates them, even when it patches node:timers.
type Timer = number | Partial<Pick<NodeJS.Timeout, 'ref' | 'unref'>> | undefined;

/** Makes `timer` keep the process alive, if it is of a kind that can be told so. */
export function ref(timer: Timer): void {
  if (typeof timer === 'object') timer.ref?.();
}

/** Lets the process end before `timer` does, if it is of a kind that can be told so. */
export function unref<Given extends Timer>(timer: Given): Given {
  if (typeof timer === 'object') timer.unref?.();
  return timer;
}
