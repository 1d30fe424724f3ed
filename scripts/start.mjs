// `npm start`: Studio on the example, or with `npm start -- DIR` on another project.
import path from 'node:path';

const args = process.argv.slice(2);
const hasFolder = args.some((arg, index) => !arg.startsWith('-') && args[index - 1] !== '--port');
if (!hasFolder) args.push(path.resolve('examples/star-hopper'));
// npm runs scripts in the package's folder, but DIR is meant from where the user stands.
process.chdir(process.env.INIT_CWD ?? '.');
process.argv.splice(2, Infinity, 'studio', ...args);
await import('../dist/src/cli/main.js');
