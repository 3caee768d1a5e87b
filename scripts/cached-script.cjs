// Copied to dist/bundle/, where it runs a bundle from V8's compiled code if that has been saved.
// Compiling would otherwise take longer than a small model's run. Node 20 has no such cache itself.
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

/** The bundle that this thread runs. */
let running;

function cachePath(name) {
  const runtime = `${process.versions.electron ?? process.version}-${process.platform}-${process.arch}`;
  return join(__dirname, '..', '..', '.cache', 'code', `${name}.${runtime}.bin`);
}

/** A cache starts with a copy of its source, of which V8 would check only the length. */
function readCode(name, source) {
  try {
    const cache = fs.readFileSync(cachePath(name));
    if (source.equals(cache.subarray(0, source.length))) return cache.subarray(source.length);
  } catch {
    // The bundle runs as well without it.
  }
  return undefined;
}

function compile(name) {
  const filename = join(__dirname, `${name}.js`);
  const source = fs.readFileSync(filename);
  const cachedData = readCode(name, source);
  return { filename, script: new Script(source.toString('latin1'), { filename, cachedData }) };
}

const requireLazily = (name) => new Proxy({}, { get: (_, member) => require(name)[member] });

/** Gives the bundle's exports. */
exports.run = (name) => {
  const { filename, script } = compile(name);
  running = { name, filename, script };
  const importModule = (target) => import(target);
  const bundle = {};
  script.runInThisContext()(
    bundle,
    require,
    requireLazily,
    importModule,
    pathToFileURL(filename).href,
  );
  return bundle.exports;
};

exports.isCached = (name) => compile(name).script.cachedDataRejected === false;

/** Saves all that this thread has compiled of its bundle so far. */
exports.saveCode = () => {
  const { name, filename, script } = running;
  const path = cachePath(name);
  const staged = `${path}.${process.pid}.part`;
  fs.mkdirSync(dirname(path), { recursive: true });
  const cache = Buffer.concat([fs.readFileSync(filename), script.createCachedData()]);
  fs.writeFileSync(staged, cache, { flush: true });
  fs.renameSync(staged, path);
};
