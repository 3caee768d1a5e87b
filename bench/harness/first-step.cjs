// Preloaded into each thread of the command, to learn when the first step begins.
const { subscribe } = process.getBuiltinModule('node:diagnostics_channel');
const { writeSync } = process.getBuiltinModule('node:fs');

subscribe('clinoform:time-loop', () => writeSync(1, String(process.hrtime.bigint())));
