// For the few costly tests of a file that is otherwise quick. The soak runs every file that imports this.
import { describe, test } from 'vitest';

export const isSoak = import.meta.env.MODE === 'soak';

export const soakTest = isSoak ? test : () => undefined;
export const soakDescribe = isSoak ? describe : () => undefined;
