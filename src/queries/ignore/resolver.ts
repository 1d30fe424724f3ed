// Finds the rules of any folder by reading the ignore files on the way to it. A resolver reads each file once, and
// each refresh makes a new snapshot and so a new resolver: that is when an edit starts to count. A file that fails
// excludes nothing, as in git, but it is named, and nothing that was worked out without it is kept.
import type { TreeNode, Unreadable } from '../../api/data.ts';
import { asVfsError } from '../../api/errors.ts';
import { shared, type Shared } from '../../async/shared.ts';
import { joinPath, segmentsOf } from '../../paths.ts';
import { namesOnDisk, readRepository, type GitFiles } from '../../project/git/repository.ts';
import {
  RuleLease,
  absentIfNoFile,
  ruleFile,
  type Parsed,
  type RuleFile,
  type RuleFormat,
} from '../../project/rule-files.ts';
import { SESSION } from '../../scheduling/party.ts';
import { newCall, type Call } from '../../source/call.ts';
import { isInterruption } from '../../source/errors.ts';
import { foldSpelling } from '../../source/spelling.ts';
import { childNamed, type Snapshot } from '../../tree/snapshot.ts';
import type { QueriedProject, QueryContext } from '../context.ts';
import { MARKERS, findMarker, mayHaveMarkers } from './markers.ts';
import { ignoreFormat } from './pattern-list.ts';
import { IgnoreRules, type FolderRules, type IsIgnored } from './rules.ts';

export const NO_RULES: FolderRules = {
  rules: new IgnoreRules({ ignoreCase: false, composes: false }),
  unreadable: [],
};

export class IgnoreResolver {
  readonly snapshot: Snapshot | undefined;
  readonly #project: QueriedProject;
  readonly #lease: RuleLease;
  readonly #files = new Map<string, RuleFile<unknown>>();
  readonly #folders = new Map<string, Shared<FolderRules>>();
  #users = 0;

  /** Without a `snapshot`, it asks the source what is in each folder. */
  constructor(project: QueriedProject, snapshot: Snapshot | undefined) {
    this.#project = project;
    this.snapshot = snapshot;
    this.#lease = new RuleLease(project);
  }

  retain(): this {
    this.#users++;
    return this;
  }

  /** The last user gives the memory back to the budget. */
  release(): void {
    if (--this.#users === 0) this.#lease.release();
  }

  /** The rules for the entries of `folder`, a real path. If it is excluded, they are the rules that exclude it. */
  async rulesAt(folder: string, call: Call): Promise<FolderRules & { isExcluded: boolean }> {
    let node = this.snapshot?.root;
    let path = '';
    let found = await this.rulesIn(node ?? path, NO_RULES, call);
    for (const name of segmentsOf(folder)) {
      if (found.rules.filterFor(path)({ name, kind: 'directory' })) return { ...found, isExcluded: true };
      node = childNamed(node, name);
      path = joinPath(path, name);
      found = await this.rulesIn(node ?? path, found, call);
    }
    return { ...found, isExcluded: false };
  }

  /** One step down, into a folder that `outer` does not exclude. Most folders need no promise. */
  rulesIn(folder: TreeNode | string, outer: FolderRules, call: Call): FolderRules | Promise<FolderRules> {
    if (typeof folder !== 'string' && !mayHaveMarkers(folder)) return outer;
    if (outer.unreadable.length > 0) return this.#layer(folder, outer, call);
    const path = typeof folder === 'string' ? folder : folder.path;
    const get: Shared<FolderRules> =
      this.#folders.get(path) ??
      shared(async (own) => {
        const inner = await this.#layer(folder, outer, newCall(SESSION, own));
        if (inner.unreadable.length > 0) this.#folders.delete(path);
        return inner;
      });
    this.#folders.set(path, get);
    return get(call.signal);
  }

  async #layer(folder: TreeNode | string, outer: FolderRules, call: Call): Promise<FolderRules> {
    const { reader, locations } = this.#project;
    const path = typeof folder === 'string' ? folder : folder.path;
    const unreadable = [...outer.unreadable];
    const orNamed = <Value>(file: string, attempt: Promise<Value>): Promise<Value | undefined> =>
      attempt.catch(absentIfNoFile).catch((error: unknown) => {
        if (isInterruption(error)) throw error;
        const { code, message } = asVfsError(error);
        unreadable.push({ path: file, code, message });
        return undefined;
      });
    const files: GitFiles = {
      locations,
      read: async (file, format) => (await orNamed(file, this.#read(file, format, call)))?.rules,
      kindOf: async (file) => (await orNamed(file, reader.stat(file, call)))?.kind,
    };

    const [git, gitignore] = await Promise.all(
      MARKERS.map((name) => orNamed(joinPath(path, name), findMarker(folder, name, reader, call))),
    );
    const marker = git ?? gitignore;
    const repository = git && (await readRepository(git, files));
    let { rules } = outer;
    if (repository?.names) rules = new IgnoreRules(repository.names);
    else if (marker && rules === NO_RULES.rules)
      rules = new IgnoreRules(await namesOnDisk(marker.path, files));
    else if (repository) rules = new IgnoreRules(rules.names);

    const weakestFirst = [
      repository?.excludesFile,
      repository?.infoFolder && joinPath(repository.infoFolder, 'exclude'),
      // Git does not follow a .gitignore that is a link.
      gitignore?.kind === 'file' && gitignore.path,
    ];
    for (const file of weakestFirst) {
      const list = file && (await orNamed(file, this.#read(file, ignoreFormat(rules.names), call)));
      if (list) rules = rules.with(path, list);
    }
    return { rules, unreadable };
  }

  #read<Rules>(path: string, format: RuleFormat<Rules>, call: Call): Promise<Parsed<Rules> | undefined> {
    const key = `${format.name}\0${path}`;
    const file =
      (this.#files.get(key) as RuleFile<Rules> | undefined) ?? ruleFile(this.#project, path, format);
    this.#files.set(key, file);
    this.#project.ignoreFiles.add(foldSpelling(path));
    return file(this.#lease, call);
  }
}

export async function withResolver<Result>(
  { project, snapshot }: Pick<QueryContext, 'project' | 'snapshot'>,
  use: (resolver: IgnoreResolver) => Promise<Result>,
): Promise<Result> {
  const kept = project.ignoreResolver;
  const resolver = kept && kept.snapshot === snapshot ? kept : new IgnoreResolver(project, snapshot);
  if (snapshot && resolver !== kept) {
    kept?.release();
    project.ignoreResolver = resolver.retain();
  }
  return use(resolver.retain()).finally(() => resolver.release());
}

/** Tells which entries of `folder`, a real path, are ignored. It reads only the rules on the way there. */
export async function ignoredIn(
  context: QueryContext,
  folder: string,
): Promise<{ isIgnored: IsIgnored; unreadable: readonly Unreadable[] }> {
  const { rules, isExcluded, unreadable } = await withResolver(context, (resolver) =>
    resolver.rulesAt(folder, context.call),
  );
  return { isIgnored: isExcluded ? () => true : rules.filterFor(folder), unreadable };
}
