// Editors and web pages leave marks that YAML forbids but whose meaning is plain. Every line keeps
// its number, so that errors still point to the right one.

const plainSpaces = (spaces: string) => ' '.repeat(spaces.length);

/** No-break spaces that separate things. Those within a name are left alone. */
function withPlainSpaces(line: string): string {
  return line.replace(/[ \u00a0\u202f]+/g, (spaces, at: number) => {
    const [before, after] = [line.charAt(at - 1), line.charAt(at + spaces.length)];
    return /^[\t:,{["'-]?$/.test(before) || /^[:,}\]#]?$/.test(after)
      ? plainSpaces(spaces)
      : spaces;
  });
}

export function tidyModelText(text: string): string {
  let lines = text.split('\n');
  if (/[\u00a0\u202f]/.test(text)) lines = lines.map(withPlainSpaces);
  const isFence = (line: string) => /^```\w*$/.test(line.trim());
  if (isFence(lines.find((line) => line.trim() !== '') ?? '')) {
    lines = lines.map((line) => (isFence(line) ? '' : line));
  }
  const isJson = lines
    .find((line) => !/^\s*($|#|\/\/)/.test(line))
    ?.trimStart()
    .startsWith('{');
  if (isJson) return lines.map((line) => line.replace(/^(\s*)\/\//, '$1# ')).join('\n');

  // Where some lines start with spaces and others with tabs, the width of a tab is a guess.
  if (!lines.some((line) => /^ +[^\s#]/.test(line))) {
    lines = lines.map((line) => line.replace(/^\t+/, (tabs) => '  '.repeat(tabs.length)));
  }
  return lines.join('\n');
}
