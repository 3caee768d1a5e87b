// Takes a clone from nothing to a working package, redoing only what is out of date.
import { buildAddon } from './addon.js';
import { writeCodeCache } from './code-cache.js';
import { buildLibrary } from './library.js';
import { installPackages } from './npm-packages.js';

const withAddon = !process.argv.includes('--no-addon');
installPackages();
if (withAddon) buildAddon();
await buildLibrary();
// It takes a run, which needs an addon.
writeCodeCache({ quiet: !withAddon });
