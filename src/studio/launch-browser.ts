import { spawn } from 'node:child_process';

function opener(): [command: string, ...args: string[]] {
  if (process.env.BROWSER) return [process.env.BROWSER];
  if (process.platform === 'darwin') return ['open'];
  // Not `start`, which would pass the URL through cmd.exe.
  if (process.platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler'];
  return ['xdg-open'];
}

/** Shows `url` in the user's browser, without a shell. The browser outlives this process. */
export function launchBrowser(url: string, onFailure: (problem: string) => void): void {
  const [command, ...args] = opener();
  spawn(command, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', (error) => onFailure(error.message))
    .on('exit', (status) => {
      if (status) onFailure(`${command} ended with status ${status}`);
    })
    .unref();
}
