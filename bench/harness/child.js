// node child.js JOB FILE: the file holds the job's input, and then its output.
import { readFileSync, writeFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';

const [name, file] = process.argv.slice(2);
const { default: job } = await import(`../jobs/${name}.js`);
writeFileSync(file, serialize(await job(deserialize(readFileSync(file)))));
