// The commands about one path: cat, stat and du.
import { counted, escapeName, escapeText, warn, write, writeJson, writeLines } from './output.ts';
import { withProgress, withProject, type ProjectFlags } from './project.ts';
import { describeLink } from './tree.ts';

const WAYS_ROUND = {
  binary: '. --encoding opens it anyway',
  'unknown-encoding': '. --encoding opens it anyway',
  'too-large': '. --max-document-bytes sets the limit',
  'special-file': '',
};

export const cat = (file: string, flags: ProjectFlags & { encoding?: string }): Promise<void> =>
  withProject(flags, async ({ vfs, locate }) => {
    const result = await vfs.readDocument(await locate(file), { encoding: flags.encoding });
    if (flags.json) await writeJson(result);
    if (result.status === 'unsupported') {
      warn(result.message + WAYS_ROUND[result.reason]);
      process.exitCode = 1;
    } else if (!flags.json) {
      const { text, path, encoding, encodingWarning, lossy } = result.document;
      await write(escapeText(text));
      if (encodingWarning) warn(`warning: ${encodingWarning}. --encoding tries another`);
      if (lossy) warn(`warning: some bytes of "${path}" are not valid ${encoding}. --encoding tries another`);
    }
  });

export const stat = (path: string, flags: ProjectFlags): Promise<void> =>
  withProject(flags, async ({ vfs, locate }) => {
    const entry = await vfs.stat(await locate(path));
    if (flags.json) return writeJson(entry);
    const fields = {
      path: escapeName(entry.path) || '.',
      kind: entry.kind,
      role: entry.role,
      link: describeLink(entry),
      error: entry.error,
      size: counted(entry.size, 'byte'),
      modified: new Date(entry.modifiedAt).toJSON(),
    };
    return writeLines(
      Object.entries(fields).flatMap(([name, value]) => (value ? `${name.padEnd(9)} ${value}` : [])),
    );
  });

function roundedSize(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log2(bytes) / 10));
  return power < 1 ? '' : ` (${(bytes / 1024 ** power).toFixed(1)} ${' KMGT'.charAt(power)}iB)`;
}

export const du = (path: string | undefined, flags: ProjectFlags): Promise<void> =>
  withProject(flags, async ({ vfs, locate }) => {
    const total = await withProgress(vfs, vfs.measure(path === undefined ? '' : await locate(path)));
    for (const { message } of total.unreadable ?? []) warn(message);
    if (total.unreadable) process.exitCode = 1;
    if (flags.json) return writeJson(total);
    const { bytes, files, directories } = total;
    return writeLines([
      `${counted(bytes, 'byte')}${roundedSize(bytes)} in ${counted(files, 'file')} and ${counted(directories, 'folder')}`,
    ]);
  });
