// Takes a clone from nothing to a working package, redoing only what is out of date.
import { buildAddon } from './addon.js';
import { buildLibrary } from './library.js';
import { installPackages } from './npm-packages.js';

installPackages();
if (!process.argv.includes('--no-addon')) buildAddon();
await buildLibrary();
