// The translation between project paths and absolute ones, and with it the one check of what is inside the root. The
// host's thread and the workers both use it.
import nodePath from 'node:path';
import { pathError } from '../../api/errors.ts';
import { confine } from '../errors.ts';

const { sep } = nodePath;

export class Boundary {
  /** The root folder, with every link resolved. */
  readonly root: string;
  readonly #prefix: string;

  constructor(root: string) {
    this.root = root;
    this.#prefix = root.endsWith(sep) ? root : root + sep;
  }

  absolute(path: string): string {
    const inside = confine(sep === '/' ? path : path.replaceAll(sep, '/'));
    return inside === '' ? this.root : this.#prefix + (sep === '/' ? inside : inside.replaceAll('/', sep));
  }

  /** The project path of `real`, the absolute path that `path` resolved to. Throws if it is outside the root. */
  admit(real: string, path: string): string {
    if (real === this.root) return '';
    if (!real.startsWith(this.#prefix)) throw pathError('OUTSIDE_PROJECT', path);
    return real.slice(this.#prefix.length).replaceAll(sep, '/');
  }
}
