// YAML and JSON text to plain values, keeping the line and column of each.

import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from 'yaml';
import { InputError } from '../errors.js';
import { quote } from '../formats/text.js';
import type { Locator } from './entry.js';

export function parseYaml(text: string, file?: string): { value: unknown; locate: Locator } {
  const lineCounter = new LineCounter();
  const placeAt = (offset: number) => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line, column: col };
  };
  const document = parseDocument(text, {
    lineCounter,
    merge: true,
    prettyErrors: false,
    stringKeys: true,
  });
  const error = document.errors.at(0) ?? document.warnings.at(0);
  if (error) {
    const near = text.slice(error.pos[0], error.pos[0] + 100).split('\n')[0];
    const cause = error.code === 'MULTIPLE_DOCS' ? 'a second document starts here' : error.message;
    throw new InputError(
      `not valid YAML or JSON: ${cause}${near ? `, at ${quote(near)}` : ''}`,
      placeAt(error.pos[0]),
    );
  }

  // A path that is not in the file, such as a missing key, gets the place of its nearest parent.
  const locate: Locator = (path, part) => {
    let node: unknown = document.contents;
    let offset = document.contents?.range[0] ?? 0;
    for (const [depth, key] of path.entries()) {
      if (isAlias(node)) node = node.resolve(document);
      const pair = isMap(node)
        ? node.items.find((item) => isScalar(item.key) && item.key.value === key)
        : undefined;
      node = isSeq(node) ? node.items[Number(key)] : pair?.value;
      const atValue = part === 'value' && depth === path.length - 1 && isScalar(node);
      const marked = pair && !atValue ? pair.key : node;
      if (!isNode(marked)) break;
      offset = marked.range?.[0] ?? offset;
    }
    return placeAt(offset);
  };

  try {
    return { value: document.toJS({ mapAsMap: true }), locate };
  } catch (cause) {
    // Aliases that are undefined, or that would expand without bound.
    throw new InputError(`not valid YAML: ${(cause as Error).message}`, { file });
  }
}
