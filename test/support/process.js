import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { track, until } from './common.js';

/** Runs Node with `args` until the test ends, and gives the first match of `pattern` in what it prints. */
export async function startAndRead(args, pattern, options) {
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'], ...options });
  const exited = once(child, 'exit');
  track(() => (child.kill(), exited));
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  child.stderr?.on('data', (chunk) => (output += chunk));
  return until(
    () => pattern.exec(output)?.[0],
    () => output,
  );
}
