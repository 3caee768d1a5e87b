import { spawn } from 'node:child_process';

/**
 * Runs a program to its end and returns its standard output. After `timeLimit` seconds it is
 * killed, and the error has `timedOut` set.
 */
export function execute(command, args, { env, timeLimit } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, {
      env: { ...process.env, ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
      timeout: timeLimit && timeLimit * 1e3,
    });
    const text = { stdout: '', stderr: '' };
    for (const stream of Object.keys(text)) {
      child[stream].setEncoding('utf8').on('data', (chunk) => (text[stream] += chunk));
    }
    const stop = () => child.kill();
    process.once('exit', stop);
    child.on('error', reject);
    child.on('close', (status, signal) => {
      process.off('exit', stop);
      if (status === 0) return resolve(text.stdout);
      const error = new Error(`${command} ended with ${signal ?? status}\n${text.stderr.trim()}`);
      reject(Object.assign(error, { timedOut: child.killed }));
    });
  });
}
