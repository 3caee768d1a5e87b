// Preloaded into both threads of a run by code-cache.js, to save their compiled code as they finish.
const { parentPort } = require('node:worker_threads');

const { saveCode } = require('../dist/bundle/cached-script.cjs');

if (parentPort) {
  // A worker is stopped without warning once it has sent its result.
  const send = parentPort.postMessage.bind(parentPort);
  parentPort.postMessage = (report, transfer) => {
    if (report.kind === 'end') saveCode();
    send(report, transfer);
  };
} else {
  process.on('exit', (status) => status === 0 && saveCode());
}
