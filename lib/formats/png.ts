import { createRequire } from 'node:module';

/** The only font that text is drawn in, so that a picture is the same on every machine. */
export const FONT_FAMILY = 'DejaVu Sans';

/** Rasterises SVG, with `zoom` pixels to each of its units. */
export async function svgToPng(svg: string, zoom: number): Promise<Uint8Array> {
  const { Resvg } = await import('@resvg/resvg-js');
  const font = createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');
  const image = new Resvg(svg, {
    fitTo: { mode: 'zoom', value: zoom },
    font: { loadSystemFonts: false, fontFiles: [font], defaultFontFamily: FONT_FAMILY },
  });
  return image.render().asPng();
}
