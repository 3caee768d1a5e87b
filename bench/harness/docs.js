import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { format, resolveConfig } from 'prettier';

import { inProject } from './paths.js';

/** Replaces what stands between a suite's marks, in each page that has them. */
export async function writeBlock(name, markdown, folder = inProject('docs')) {
  const [open, close] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
  const pages = readdirSync(folder)
    .filter((page) => page.endsWith('.md'))
    .map((page) => join(folder, page))
    .filter((page) => readFileSync(page, 'utf8').includes(open));
  if (pages.length === 0) throw new Error(`no page in ${folder} holds ${open}`);
  for (const page of pages) {
    const text = readFileSync(page, 'utf8');
    const start = text.indexOf(open) + open.length;
    const end = text.indexOf(close, start);
    if (end < 0) throw new Error(`${page} holds ${open} but no ${close} after it`);
    const updated = `${text.slice(0, start)}\n\n${markdown}\n\n${text.slice(end)}`;
    writeFileSync(page, await format(updated, { ...(await resolveConfig(page)), filepath: page }));
  }
}
