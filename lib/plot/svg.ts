export type Attributes = Record<string, string | number>;
export type Vertex = [x: number, y: number];

/** Also drops the control characters that XML cannot hold. */
function escape(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function rounded(value: number): string {
  return String(Math.round(value * 100) / 100);
}

/** `children` are markup: users' words go through `text`. */
export function element(name: string, attributes: Attributes, children: string[] = []): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? rounded(value) : escape(value)}"`,
  );
  return `<${name}${pairs.join('')}>${children.join('')}</${name}>`;
}

export function text(words: string, [x, y]: Vertex, attributes: Attributes = {}): string {
  return element('text', { x, y, ...attributes }, [escape(words)]);
}

export function path(vertices: Vertex[], attributes: Attributes): string {
  const d = `M${vertices.map((vertex) => vertex.map(rounded).join(' ')).join('L')}`;
  return element('path', { d, fill: 'none', ...attributes });
}
