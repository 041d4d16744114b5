import type { Drawing } from '../../src/schematic/drawing.ts';
import { toSvg } from '../../src/schematic/svg.ts';
import { download } from '../download.ts';

/** About 300 dots to the inch at the SVG's own size. */
const PNG_SCALE = 3;
/** Browsers refuse larger canvases. */
const MAX_PNG_PIXELS = 8000;

const fileName = ({ sheet }: Drawing, name: string): string => [name, ...sheet.path].join('-');

export function exportSvg(drawing: Drawing, name: string): void {
  download(
    `${fileName(drawing, name)}.svg`,
    new Blob([toSvg(drawing, { isStandalone: true })], { type: 'image/svg+xml' }),
  );
}

export async function exportPng(drawing: Drawing, name: string): Promise<void> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(toSvg(drawing, { isStandalone: true }))}`;
  await image.decode();
  const scale = Math.min(PNG_SCALE, MAX_PNG_PIXELS / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(Math.ceil(image.width * scale), Math.ceil(image.height * scale));
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  download(`${fileName(drawing, name)}.png`, await canvas.convertToBlob());
}
