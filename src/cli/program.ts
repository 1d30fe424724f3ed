// The command line's grammar and exit codes. Each command's code is loaded when it runs.
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { messageOf } from '../api/errors.ts';
import { warn } from './output.ts';
import type { ProjectFlags } from './project.ts';
import { VERSION } from '../api/version.ts';

const DIR_HELP = 'the project (default: the nearest folder upward with a prometeu.json, else this one)';

/** grep keeps 1 for "no match". */
export const failureCode = ([command]: readonly string[]): number => (command === 'grep' ? 2 : 1);

function wholeNumber(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, zero or more.');
}

function notEmpty(text: string): string {
  if (text !== '') return text;
  throw new InvalidArgumentError('It must not be empty.');
}

const program = new Command('prometeu-vfs')
  .description("Reads a Prometeu project's tree and documents. It never writes.")
  .version(VERSION)
  .exitOverride()
  .configureOutput({
    outputError: (text) =>
      warn(
        text
          .trim()
          .replace(/^error: /, '')
          .replace('\n(', ' ('),
      ),
  })
  .hook('preAction', (_, command) => {
    if (command.args.includes('')) command.error('an argument is empty');
  });

const limit = (flag: string, help: string): Option =>
  new Option(`${flag} <count>`, help).argParser(wholeNumber);

/** The session's options. A command takes those that bear on it. */
const SETTINGS = {
  documents: [
    new Option('--fallback-encoding <name>', 'use this instead of a guess for text that is not Unicode'),
    limit('--max-document-bytes', 'the largest file to read (default: 64 MiB)'),
  ],
  always: [
    limit('--max-entries', 'the largest tree to scan (default: 2,000,000)'),
    limit('--max-wait-ms', 'how long the disk may take to answer (default: 30,000)'),
  ],
  server: [
    limit('--max-open-documents', 'how many documents may be open (default: 1,000)'),
    limit('--max-open-bytes', 'how large they may be together (default: 1 GiB)'),
    limit('--max-signature-bytes', 'memory that speeds up repeated searches; 0 for none'),
  ],
};

function opening(name: string, description: string, settings: Option[]): Command {
  const command = program
    .command(name)
    .description(description)
    .option('-p, --project <dir>', DIR_HELP)
    .option('--trace', 'log every read on standard error');
  for (const option of [...settings, ...SETTINGS.always]) command.addOption(option.helpGroup('Settings:'));
  return command;
}

const reading = (name: string, description: string, settings: Option[] = []): Command =>
  opening(name, description, settings).option('--json', 'print JSON');

reading('tree', 'print the tree, with roles, links and unreadable folders marked')
  .argument('[dir]', 'the same as --project')
  .option('-d, --depth <levels>', 'stop this many levels down', wholeNumber)
  .action(async (dir: string | undefined, flags: ProjectFlags) =>
    (await import('./tree.ts')).tree({ ...flags, project: dir ?? flags.project }),
  );

reading('cat', "print a file's text as UTF-8, however it was saved", SETTINGS.documents)
  .argument('<file>')
  .option('-e, --encoding <name>', 'decode with this encoding, even if the file looks binary')
  .action(async (file: string, flags: ProjectFlags) => (await import('./file-commands.ts')).cat(file, flags));

reading('stat', 'describe a file, folder or link')
  .argument('<path>')
  .action(async (path: string, flags: ProjectFlags) =>
    (await import('./file-commands.ts')).stat(path, flags),
  );

reading('find', 'print the paths that match globs')
  .argument('<glob...>', "from the project's root, such as '**/*.pbs' or '!build/**'")
  .addOption(
    new Option('-k, --kind <kind>', 'what to list').choices(['file', 'directory', 'any']).default('file'),
  )
  .option('--exclude-ignored', 'leave out .git and what the ignore rules exclude')
  .option('--limit <count>', 'print at most this many', wholeNumber)
  .action(async (globs: string[], flags: ProjectFlags) => (await import('./find.ts')).find(globs, flags));

reading('grep', 'print the lines that contain a text; exits with 1 if none does', SETTINGS.documents)
  .argument('<text>', 'literal text unless -E is given, in any case')
  .argument('[path]', 'the folder or file to search (default: the whole project)')
  .addOption(new Option('-E, --regex', 'the text is a JavaScript regular expression').conflicts('F'))
  .option('-s, --case-sensitive', 'tell upper from lower case')
  // Hands that know grep type these. They name what happens anyway.
  .addOption(new Option('-i').hideHelp())
  .addOption(new Option('-n').hideHelp())
  .addOption(new Option('-r').hideHelp())
  .addOption(new Option('-F').hideHelp())
  .option('-w, --whole-word', 'match whole words only')
  .option('-U, --multiline', 'with -E, a match may cross lines, and all of them are printed')
  .option('--unicode-words', 'with -E, \\w and \\b know the letters of every script')
  .addOption(new Option('-l, --files-with-matches', 'print only the paths').conflicts(['count', 'json']))
  .addOption(new Option('-c, --count', 'print how many lines match in each file').conflicts('json'))
  .option('-C, --context <lines>', 'also print this many lines around each match', wholeNumber)
  .option('-B, --before-context <lines>', 'or this many above it', wholeNumber)
  .option('-A, --after-context <lines>', 'or this many below it', wholeNumber)
  .option(
    '--include <glob>',
    "search only these files or folders, such as '*.pbs' or '!build/'; repeatable",
    (glob, globs?: string[]) => [...(globs ?? []), glob],
  )
  .option('--include-ignored', 'also search .git and what the ignore rules exclude')
  .option('--limit <count>', 'stop after this many matches, or files with -l', wholeNumber)
  .action(async (text: string, path: string | undefined, flags: ProjectFlags) =>
    (await import('./grep.ts')).grep(text, path, flags),
  );

reading('du', 'count the files, folders and bytes below a path')
  .argument('[path]', 'default: the whole project')
  .action(async (path: string | undefined, flags: ProjectFlags) =>
    (await import('./file-commands.ts')).du(path, flags),
  );

opening('serve', 'speak JSON-RPC on standard input and output, until the input ends', [
  ...SETTINGS.documents,
  ...SETTINGS.server,
])
  .argument('[dir]', 'the same as --project')
  .option(
    '--socket <path>',
    'also listen on this Unix socket or Windows named pipe; each connection is a consumer',
    notEmpty,
  )
  .action(async (dir: string | undefined, flags: ProjectFlags & { socket?: string }) => {
    const [{ withProject }, { serve }] = await Promise.all([import('./project.ts'), import('./serve.ts')]);
    await withProject({ ...flags, project: dir ?? flags.project }, ({ vfs }) => serve(vfs, flags.socket));
    // Deno would wait for an input that is still open, and Node for an output that nobody reads.
    process.exit();
  });

program
  .command('studio')
  .description('open the read-only Code Editor in a browser')
  .argument('[dir]', 'the same as --project')
  .option('-p, --project <dir>', DIR_HELP)
  .option('--port <number>', 'listen on this port of 127.0.0.1; 0 picks a free one', wholeNumber)
  .option('--no-open', 'print the URL and start no browser')
  .option('--actors', "add the Actors workspace, which draws the session's statecharts as they run", false)
  .option(
    '--inspect',
    'show the actors in the Stately inspector, a page from stately.ai that will see file names',
    false,
  )
  .action(
    async (
      dir: string | undefined,
      flags: { project?: string; port?: number; open: boolean; inspect: boolean; actors: boolean },
    ) => {
      const [{ defaultRoot }, { studio }] = await Promise.all([
        import('./project.ts'),
        import('./studio.ts'),
      ]);
      await studio(dir ?? flags.project ?? defaultRoot(), flags);
    },
  );

/** Runs one command line. A failure is reported, and sets `process.exitCode`. */
export async function run(args: readonly string[]): Promise<void> {
  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    const isReported = error instanceof CommanderError;
    if (!isReported) warn(messageOf(error));
    process.exitCode = isReported && error.exitCode === 0 ? 0 : failureCode(args);
  }
}
